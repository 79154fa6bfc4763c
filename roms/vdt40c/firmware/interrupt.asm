; The one interrupt. Its request is a level, so each entry serves one cause, the receiver first,
; and any other brings the CPU straight back.

; Keeps all registers.
interrupt:
        PUSH    PSW
        PUSH    H
        INPUT   USART_CONTROL
        ANI     RXRDY | FRAMING_ERROR
        JZ      .key_or_tick
        CPI     RXRDY
        INPUT   USART_DATA
        JNZ     .error
        ORI     RECEIVED                ; over the parity bit, which is not checked [3.5]
.store: LHLD    rx_in
        INR     M
        DCR     M
        JNZ     .done                   ; the buffer is full, and the newest byte is lost
        MOV     M, A
        INR     L
        MOV     A, L
        STA     rx_in
        SUI     XOFF_LEVEL
        MOV     L, A
        MOV     A, M
        ORA     A
        JNZ     .crowded
.done:  POP     H
        POP     PSW
        EI
        RET

.error: LDA     usart_command
        ORI     ERROR_RESET
        OUTPUT  USART_CONTROL
        MVI     A, ERROR_GLYPH
        JMP     .store

.crowded:
        LDA     stop_wanted
        ORA     A
        CZ      stop_host
        JMP     .done

.key_or_tick:
        TEST_STATUS KEY_READY
        JZ      .tick
        PUSH    B
        CALL    take_key
        POP     B
        JMP     .wake

.tick:  TEST_STATUS TICK
        JZ      .done
        OUTPUT  TICK_DONE
        LXI     H, ticks_due
        INR     M
.wake:  CALL    ask_for_chores
        JMP     .done
