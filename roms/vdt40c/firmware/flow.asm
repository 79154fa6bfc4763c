; Flow control [3.6] and hold screen [2.3]. These only say in stop_wanted what the host should do;
; transmit tells it.

; Z, and A = 0, unless more than A bytes wait in the receive buffer. Keeps BC and DE.
TEST_WAITING MACRO
        LHLD    rx_out
        ADD     L
        MOV     L, A
        MOV     A, M
        ORA     A
        ENDM

; Keeps all but A.
stop_host:
        MVI     A, STOP
        JMP     tell_host

; Between codes, while the host is stopped. Hold screen resumes it only when the buffer is empty:
; one of the last three bytes might be another line feed [2.3].
resume_host_if_room:
        LDA     hold_mode
        XRI     XON_LEVEL
        TEST_WAITING
        RNZ
tell_host:
        STA     stop_wanted
        JMP     ask_for_chores

; Returns when a scroll may be done: the operator allows it, or the host will not stop.
wait_for_operator:
        LXI     H, scrolls_allowed
        MOV     A, M
        ORA     A
        JZ      .hold
        DCR     M
        RET
.hold:  MVI     A, HOLD_LEVEL
        TEST_WAITING
        RNZ
        CALL    stop_host
        CALL    do_chores
        DI
        LDA     scrolls_allowed
        CALL    sleep
        JMP     wait_for_operator

; From the interrupt: allows B more scrolls, up to 255. Keeps BC and DE.
allow_scrolls:
        LXI     H, scrolls_allowed
        MOV     A, M
        ADD     B
        MOV     M, A
        RNC
        MVI     M, 0FFh
        RET
