; Flow control [3.6] and hold screen [2.3]. These only say in stop_wanted what the host should do;
; transmit tells it.

; Keeps all but A.
stop_host:
        MVI     A, STOP
        STA     stop_wanted
        JMP     ask_for_chores

; Hold screen resumes the host only when the buffer is empty: one of the last three bytes might
; be another line feed [2.3].
resume_host_if_room:
        LHLD    hold_mode               ; and holding
        MOV     A, H
        ORA     A
        RNZ
        ORA     L
        MVI     A, XON_LEVEL
        JZ      .check
        XRA     A
.check: CALL    more_waiting_than
        RNZ
        STA     stop_wanted
        RET

; Z, and A = 0, unless more than A bytes wait in the receive buffer. Keeps BC and DE.
more_waiting_than:
        LHLD    rx_out
        ADD     L
        MOV     L, A
        MOV     A, M
        ORA     A
        RET

; Returns when a scroll may be done: the operator allows it, or the host will not stop.
wait_for_operator:
        LXI     H, scrolls_allowed
        MOV     A, M
        ORA     A
        JNZ     .allowed
        MVI     A, HOLD_LEVEL
        CALL    more_waiting_than
        JNZ     .release
        MVI     A, STOP
        STA     stop_wanted
        STA     holding
        CALL    do_chores
        DI
        LDA     scrolls_allowed
        CALL    sleep
        JMP     wait_for_operator

.allowed:
        DCR     M
.release:
        XRA     A
        STA     holding
        RET

; From the interrupt: allows B more scrolls, up to 255. Keeps BC and DE.
allow_scrolls:
        LXI     H, scrolls_allowed
        MOV     A, M
        ADD     B
        MOV     M, A
        RNC
        MVI     M, 0FFh
        RET
