; Setting up the line: speeds [2.1], stop bits [3.3] and BREAK [2.2].

SPEED_MASK      EQU     0Fh
SPEED_COUNT     EQU     12
CODE_110_BAUD   EQU     9               ; this and the slower ones have two stop bits

; break_ticks counts down from BREAK_ASKED. After the space the line rests at mark, for two bits
; at the slowest speed, so that the host can find the next start bit.
BREAK_MS        EQU     300
BREAK_REST      EQU     2
BREAK_ASKED     EQU     1 + BREAK_MS / TICK_MS + BREAK_REST

; HL = the divisor for the speed code in the low half of A, and C = that code. The four codes that
; the manual leaves undefined are 9600 baud. Keeps B.
find_divisor:
        ANI     SPEED_MASK
        CPI     SPEED_COUNT
        JC      .defined
        XRA     A
.defined:
        MOV     C, A
        LXI     H, divisors
        JMP     look_up

; Runs the two clocks as switches 9 to 16, in A, say.
set_speeds:
        STA     speeds
        MOV     B, A
        RRC
        RRC
        RRC
        RRC
        CALL    find_divisor
        LOAD_COUNTER RX_COUNTER
        MOV     A, B
        CALL    find_divisor
        LOAD_COUNTER TX_COUNTER
        LXI     H, wanted_mode
        MVI     M, MODE_8N1
        MOV     A, C
        CPI     CODE_110_BAUD
        RC
        MVI     M, MODE_8N2
        RET

; At each tick: obeys a change of the speed switches. Other stop bits need a reset of the 8251,
; which waits until it has sent what it holds.
follow_speeds:
        SENSE   SPEEDS_PORT, SWITCHES_INVERT
        LXI     H, speeds
        CMP     M
        CNZ     set_speeds
        LHLD    wanted_mode             ; and usart_mode
        MOV     A, L
        CMP     H
        RZ
        INPUT   USART_CONTROL
        ANI     TXEMPTY
        RZ

; Starts the 8251 anew in wanted_mode.
set_format:
        DI
        XRA     A                       ; three zeros lead from any state to that of a command
        OUTPUT  USART_CONTROL
        OUTPUT  USART_CONTROL
        OUTPUT  USART_CONTROL
        MVI     A, INTERNAL_RESET
        OUTPUT  USART_CONTROL
        LDA     wanted_mode
        STA     usart_mode
        OUTPUT  USART_CONTROL
        MVI     A, ON_LINE
        CALL    command_usart
        EI
        RET

; At each tick: one BREAK for each press of the key, begun once the 8251 has sent what it holds.
time_break:
        TEST_STATUS KEY_BREAK
        LXI     H, break_key
        CMP     M
        MOV     M, A
        INX     H                       ; break_ticks
        JZ      .timing
        JC      .timing                 ; released
        MVI     M, BREAK_ASKED
.timing:
        MOV     A, M
        ORA     A
        RZ
        CPI     BREAK_ASKED
        JNZ     .count
        INPUT   USART_CONTROL
        ANI     TXEMPTY
        RZ
.count: DCR     M
        MVI     A, BREAK_REST
        CMP     M
        MVI     A, ON_LINE
        JNC     command_usart
        ORI     SEND_BREAK

command_usart:
        STA     usart_command
        OUTPUT  USART_CONTROL
        RET
