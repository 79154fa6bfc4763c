; Keys [2.2]. The keyboard itself does SHIFT, CTRL, CAP LOCK, rollover and REP, and sets bit 7 in
; the code of a function key.

KEY_START       EQU     86h
KEY_ERASE       EQU     98h
PAGE_SCROLLS    EQU     25
KEYS_KEPT       EQU     5               ; between XOFF and XON [3.6]

; From the interrupt: obeys the key that is ready, or queues it. Keeps DE.
take_key:
        SENSE   KEYBOARD_PORT, KEYBOARD_INVERT
        MVI     B, 1
        CPI     KEY_ERASE
        JZ      allow_scrolls
        MVI     B, PAGE_SCROLLS
        CPI     KEY_START
        JZ      allow_scrolls
        MOV     C, A
        ORA     A
        CM      translate_key

        MVI     B, 0FFh                 ; the ring's own limit
        LHLD    stop_wanted             ; and host_stopped
        MOV     A, L
        ORA     H
        JZ      .limit
        MVI     B, KEYS_KEPT
.limit: LHLD    typed_in                ; and typed_sent
        MOV     A, L
        SUB     H
        CMP     B
        RNC
        MVI     H, HIGH typed_keys
        MOV     M, C
        LXI     H, typed_in
        INR     M
        RET

; C = what function key C sends, as a slot of typed_keys. Keeps DE.
translate_key:
        MOV     B, C
        MOV     A, C
        ANI     CODE_MASK               ; the CREDIT code is the key's own
        MOV     C, A
        TEST_SWITCH VT52_ARROWS
        RZ
        LXI     H, function_keys - 2
.search:
        INX     H
        INX     H
        MOV     A, M
        ORA     A
        RZ
        INX     H
        CMP     B
        JNZ     .search
        LDA     alternate_mode
        ORA     A
        JZ      .found
        INX     H
.found: MOV     A, M
        ORI     AFTER_ESC
        MOV     C, A
        RET

; C = the next key for the reader whose place is at HL. Z if there is none.
next_key:
        LDA     typed_in
        CMP     M
        RZ
        MOV     E, M
        MVI     D, HIGH typed_keys
        INR     M
        LDAX    D
        MOV     C, A
        ORA     D                       ; not Z
        RET

; In half duplex, passes one typed key to the screen and the printer. Keys have a parser state of
; their own, so typing cannot break into a sequence from the host, nor the host into a typed one.
echo_key:
        LXI     H, typed_shown
        CALL    next_key
        RZ
        CALL    ask_for_chores          ; no sleep: another key may wait
        TEST_SWITCH FULL_DUPLEX
        RNZ
        CALL    .swap_parsers
        PUSH    B
        MOV     A, C
        ORA     A
        MVI     A, ESC
        CM      accept
        POP     B
        MOV     A, C
        ANI     CODE_MASK
        CALL    accept

.swap_parsers:
        LHLD    parser
        XCHG
        LHLD    echo_parser
        SHLD    parser
        XCHG
        SHLD    echo_parser
        RET
