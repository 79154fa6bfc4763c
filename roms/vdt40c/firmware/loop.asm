; The main loop: takes codes from the receive buffer to the printer and the parser.

; Empties the slot of the receive buffer at HL, which is rx_out. Keeps A, BC and DE.
FREE_SLOT MACRO
        MVI     M, 0
        INR     L
        SHLD    rx_out
        ENDM

main_loop:
        LDA     stop_wanted
        ORA     A
        CNZ     resume_host_if_room
        LDA     chores_due
        ORA     A
        CNZ     do_chores
        LHLD    rx_out
        MOV     A, M
        ORA     A
        JZ      .idle
        FREE_SLOT
        XRI     RECEIVED
        JM      .error
        CALL    accept
        JMP     main_loop

; A framing error or a BREAK stands in for a code [3.5], so it ends a sequence too.
.error: CALL    ring_bell
        CALL    end_sequence
        MVI     C, ERROR_GLYPH
        CALL    print
        CALL    show_glyph
        JMP     main_loop

.idle:  CALL    echo_key                ; only now: what is received comes first [2.1]
        CALL    show_cursor
        DI
        LHLD    rx_out
        MOV     A, M
        CALL    sleep
        JMP     main_loop

; Prints code A, and obeys or shows it.
accept: MOV     C, A
        CALL    print
        TEST_SWITCH NO_TEST
        JZ      show_glyph
        MOV     A, C
        ORA     A
        RZ                              ; NUL is fill [2.3], inside a sequence too
        LHLD    parser
        PCHL

; Halts until an interrupt, unless A is not 0 or chores are due. The caller turns interrupts off
; before it looks for work, so that none can slip in between; this turns them on.
sleep:  LXI     H, chores_due
        ORA     M
        JNZ     .awake
        EI                              ; takes effect after the next instruction
        HLT
.awake: EI
        RET

; Keeps all but A.
ask_for_chores:
        MVI     A, 1
        STA     chores_due
        RET

; All that must go on while the screen is busy or held. It never changes the screen. Keeps BC.
do_chores:
        PUSH    B
        XRA     A
        STA     chores_due
        LXI     H, ticks_due
        CMP     M
        CNZ     .tick
        CALL    transmit
        POP     B
        JMP     show_cursor

.tick:  DCR     M
        CALL    time_bell
        CALL    time_break
        JMP     follow_speeds

; HL = word A of the table at HL. Keeps BC and DE.
look_up:
        ADD     A
        ADD     L
        MOV     L, A
        ADC     H
        SUB     L
        MOV     H, A
        MOV     A, M
        INX     H
        MOV     H, M
        MOV     L, A
        RET
