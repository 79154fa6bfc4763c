; The power-on test [1.2.1], and the start of everything else. The manual gives only its length,
; about 15 s, and that it rings on a fault [2.3]. It uses no RAM of its own, not even a stack.

RAM_END_PAGE    EQU     ((RAM_BASE + RAM_SIZE) >> 8) & 0FFh
PATTERNS        EQU     17
TONE_HZ         EQU     800
FAULT_RING      EQU     2048 * BELL_MS / 24     ; turns of a loop of 24 T-states

; Throughout, C is not 0 once there is a fault, and E once the variables or the stack have one.
self_test:
        LXI     H, 0
        MOV     C, L
        MOV     E, L
.sum:   MOV     A, C
        ADD     M
        MOV     C, A
        INX     H
        MOV     A, H
        CPI     HIGH ROM_SIZE
        JNZ     .sum

; Each byte gets its address, folded, over a background B. All are written before any is read,
; so a bad address line or a failing refresh shows as well as a bad bit. Ones flow into the
; background from the right and then zeros, which takes every bit both ways, one at a time.
        MOV     B, E
        MVI     D, PATTERNS
.pattern:
        LXI     H, RAM_BASE
.write: MOV     A, L
        XRA     H
        XRA     B
        MOV     M, A
        INX     H
        MOV     A, H
        CPI     RAM_END_PAGE
        JNZ     .write

        LXI     H, RAM_BASE
.read:  MOV     A, L
        XRA     H
        XRA     B
        XRA     M
        JZ      .next
        MOV     C, A
        MOV     A, H
        CPI     HIGH variables
        JNZ     .next
        MOV     E, C
.next:  INX     H
        MOV     A, H
        CPI     RAM_END_PAGE
        JNZ     .read

        MOV     A, B
        RLC
        XRI     1
        MOV     B, A
        DCR     D
        JNZ     .pattern

        MVI     A, TX_COUNTER << 6 | SQUARE_WAVE
        OUTPUT  TIMER_CONTROL
        MVI     A, RX_COUNTER << 6 | SQUARE_WAVE
        OUTPUT  TIMER_CONTROL
        MVI     A, TONE_COUNTER << 6 | SQUARE_WAVE
        OUTPUT  TIMER_CONTROL
        LXI     H, TIMER_HZ / TONE_HZ
        LOAD_COUNTER TONE_COUNTER

        MOV     A, C
        ORA     A
        JZ      start
        MVI     A, BELL_ON ^ CONTROL_INVERT
        OUTPUT  CONTROL_LATCH
        LXI     H, FAULT_RING
.ring:  DCX     H
        MOV     A, H
        ORA     L
        JNZ     .ring
        MVI     A, CONTROL_INVERT
        OUTPUT  CONTROL_LATCH

; Without a sound stack the first RET would go anywhere. Any other fault is lived with.
        MOV     A, E
        ORA     A
        JZ      start
        HLT

start:  LXI     H, WORK_BASE
.zero:  MVI     M, 0
        INX     H
        MOV     A, H
        CPI     ((WORK_BASE + WORK_SIZE) >> 8) & 0FFh
        JNZ     .zero
        LXI     SP, stack_top
        LXI     H, rx_buffer
        SHLD    rx_in
        SHLD    rx_out
        LXI     H, parse_text
        SHLD    parser
        SHLD    echo_parser

        MVI     A, 100h - ROWS          ; scroll a screen of blank lines in
        STA     top_line
.scroll:
        CALL    scroll_up
        JNZ     .scroll
        CALL    silence_bell            ; which also turns the picture on

        SENSE   SPEEDS_PORT, SWITCHES_INVERT
        CALL    set_speeds
        CALL    set_format              ; the receiver is enabled last: the terminal is ready
        ASSERT  $ == main_loop, "the start runs on into the main loop"
