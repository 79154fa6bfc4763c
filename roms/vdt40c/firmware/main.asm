; Replacement firmware for the ICE Felix VDT 40C, written from its technical manual, whose
; sections are cited in brackets. No dump of the original is known. See docs/firmware.md.
;
; The interrupt only takes in bytes, keys and ticks. All else runs in the main loop, and whatever
; has to wait there calls do_chores meanwhile.
;
; A routine may spoil every register, unless the comment over it says what it keeps.

        INCLUDE "wiring.asm"
        INCLUDE "constants.asm"
        INCLUDE "memory.asm"

        ORG     0
reset:
        IF      CONTROL_INVERT          ; a latch is 0 after a reset
        MVI     A, CONTROL_INVERT
        OUTPUT  CONTROL_LATCH
        ENDIF
        JMP     self_test
        INCLUDE "tables.asm"

        FILL    7 * 8, ERASED           ; the 8228 answers every interrupt with RST 7
        INCLUDE "interrupt.asm"
        INCLUDE "cells.asm"
        INCLUDE "self_test.asm"
        INCLUDE "loop.asm"
        INCLUDE "commands.asm"
        INCLUDE "cursor.asm"
        INCLUDE "editing.asm"
        INCLUDE "keyboard.asm"
        INCLUDE "flow.asm"
        INCLUDE "transmit.asm"
        INCLUDE "line.asm"
        INCLUDE "bell.asm"
        INCLUDE "printer.asm"
code_end:

        FILL    ROM_SIZE - 1, ERASED
        CHECKSUM
        END
