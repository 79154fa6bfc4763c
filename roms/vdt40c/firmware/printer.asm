; The Centronics port [1.2.5]. Nothing tells whether a printer is plugged in but its acknowledge,
; so that is waited for only if it came the time before.

ACK_POLLS       EQU     24              ; about half a millisecond

; Prints code C. Keeps BC.
print:  TEST_STATUS PRINTER_FULL | PRINTER_TAKEN
        LXI     H, printer_answer
        CMP     M
        CNZ     wait_for_printer
        MOV     A, C
        OUTPUT  PRINTER_LATCH
        LDA     control_bits
        XRI     PRINTER_STROBE
        OUTPUT  CONTROL_LATCH
        XRI     PRINTER_STROBE
        OUTPUT  CONTROL_LATCH
        RET

; Waits while the printer is full, which fills the receive buffer and so stops the host, and then
; briefly for the last byte's acknowledge. Keeps BC.
wait_for_printer:
        CALL    do_chores
        TEST_STATUS PRINTER_FULL
        JNZ     wait_for_printer
        MVI     E, ACK_POLLS
.poll:  TEST_STATUS PRINTER_TAKEN
        JNZ     .done
        DCR     E
        JNZ     .poll
.done:  STA     printer_answer
        RET
