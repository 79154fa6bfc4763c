; The transmitter. It raises no interrupt, so it is polled for as long as it is busy.

; ESC Z. The reply is only counted here, so that a slow or blocked line does not hold up the screen.
identify:
        LXI     H, replies_owed
        INR     M
        JNZ     ask_for_chores
        DCR     M
        CALL    do_chores
        JMP     identify

; Gives the 8251 the most urgent code, if it has room: the rest of a sequence, which nothing may
; split [2.3]; XOFF or XON; a reply; a key, unless the host is stopped [3.6].
transmit:
        LDA     break_ticks
        ORA     A
        RNZ
        INPUT   USART_CONTROL
        ANI     TXRDY
        JZ      ask_for_chores

        LHLD    sequence_rest
        MOV     A, L
        ORA     A
        JZ      .flow
        MOV     L, H
        MVI     H, 0
        JMP     .sequence

.flow:  LDA     stop_wanted
        LXI     H, host_stopped
        CMP     M
        JZ      .reply
        MOV     M, A
        ADI     XON
        JMP     send

.reply: LXI     H, replies_owed
        MOV     A, M
        ORA     A
        JZ      .key
        DCR     M
        LXI     H, 'K' << 8 | '/'
        JMP     .escape

.key:   LDA     host_stopped
        ORA     A
        RNZ
        LXI     H, typed_sent
        CALL    next_key
        RZ
        MOV     A, C
        ORA     A
        JP      send
        ANI     CODE_MASK
        MOV     L, A
        MVI     H, 0
.escape:
        MVI     A, ESC
.sequence:
        SHLD    sequence_rest

; Sends code A with the parity of table 2.2. The 8251 cannot fix a parity bit at 0 or 1, so it
; gets eight data bits.
send:   MOV     C, A
        MVI     B, PARITY_SENSE
        ORA     A
        JPO     .switches
        MVI     B, PARITY_SENSE | PARITY_COUNTED
.switches:                              ; the bit starts as 0, and each of these turns it over
        SENSE   OPTIONS_PORT, SWITCHES_INVERT
        ANA     B
        MOV     A, C
        JPE     .out
        ORI     PARITY_BIT
.out:   OUTPUT  USART_DATA
        JMP     ask_for_chores
