; Video memory: finding, blanking and copying cells.
;
; A byte arrives every 2,133 T-states at 9600 baud, and the manual asks for no fill [3.3]. PUSH and
; POP move cells twice as fast as anything else, so these routines point SP into the screen. They
; keep interrupts off for a row at most, which is less than the time of one byte.

CELLS_A_PASS    EQU     8

; HL = the address of cell `offset` of line A. Keeps BC.
FIND_CELL MACRO offset
        ANI     RING_ROWS - 1
        IF      VIDEO_STRIDE == 128
        RAR
        MOV     H, A
        MVI     A, 0
        RAR
        MOV     L, A
        ELSE
        CALL    times_stride
        ENDIF
        LXI     D, VIDEO_BASE + offset
        DAD     D
        ENDM

; HL = A * VIDEO_STRIDE, by a shift and perhaps an add for each of its bits. Keeps BC.
        IF      VIDEO_STRIDE != 128
times_stride:
        MOV     E, A
        MVI     D, 0
        MOV     L, E
        MOV     H, D
weight  SET     100h
        REPT    8
weight  SET     weight / 2
        IF      VIDEO_STRIDE >= 2 * weight
        DAD     H
        IF      VIDEO_STRIDE & weight
        DAD     D
        ENDIF
        ENDIF
        ENDM
        RET
        ENDIF

; Notes the caller's SP in saved_sp. Keeps all but the carry.
save_sp:
        PUSH    H
        LXI     H, 4
        DAD     SP
        SHLD    saved_sp
        POP     H
        RET

; Keeps A, BC and DE.
RESTORE_SP MACRO
        LHLD    saved_sp
        SPHL
        EI
        ENDM

; Two cells from SP to HL.
POP_PAIR MACRO
        POP     D
        MOV     M, E
        INX     H
        MOV     M, D
        INX     H
        ENDM

; Two cells from HL to SP, leftwards.
PUSH_PAIR MACRO
        DCX     H
        MOV     D, M
        DCX     H
        MOV     E, M
        PUSH    D
        ENDM

; A = the cursor's line, and HL = its byte of line_used. Keeps BC and DE.
cursor_line:
        LHLD    row                     ; and top_line
        MOV     A, L
        ADD     H
        MOV     L, A
        MVI     H, HIGH line_used
        RET

; HL = the first cell of line A. Keeps BC.
line_start:
        FIND_CELL 0
        RET

; HL = the cell under the cursor, A = the cells from there to the right edge, and D = 0. Keeps BC.
cursor_cell:
        LHLD    row                     ; and top_line
        MOV     A, L
        ADD     H
        CALL    line_start
        LDA     column
        MOV     E, A
        MVI     D, 0
        DAD     D
        MVI     A, COLUMNS
        SUB     E
        RET

; Blanks the cursor's line from the cursor on, and the C - 1 lines below it.
blank_from_cursor:
        CALL    cursor_line
        MOV     B, A
        CALL    cursor_cell
        MVI     M, BLANK                ; the odd one; pairs are pushed from the other end
        MOV     E, A
        DAD     D
        ORA     A
        RAR
        CMA
        MOV     E, A
        DCR     D                       ; DE = -1 - pairs
        CALL    save_sp
        DI
        SPHL
        LXI     H, blanks_pushed + 1
        DAD     D
        LXI     D, BLANK * 101h
        PCHL

; Blanks line A, whatever line_used says of it.
blank_line:
        MVI     C, 1
        MOV     L, A
        MVI     H, HIGH line_used
        MOV     M, C

; Blanks C lines, from that whose byte of line_used is at HL. Only used lines cost time, and using
; one takes the host longer than blanking it takes us, so no run of clears leaves us behind.
blank_lines:
        CALL    save_sp
        XRA     A
blank_if_used:
        CMP     M
        JZ      line_blanked
        MOV     M, A
        MOV     B, L
        MOV     A, L
        FIND_CELL COLUMNS
        LXI     D, BLANK * 101h
        DI
        SPHL
        REPT    COLUMNS / 2
        PUSH    D
        ENDM
blanks_pushed:                          ; in line B
        RESTORE_SP
        MVI     H, HIGH line_used
        MOV     L, B
        XRA     A
line_blanked:
        INR     L
        DCR     C
        JNZ     blank_if_used
        RET

; Copies A cells, 0 to 80 and rounded up to pairs, from HL to DE, leftmost first. Keeps BC.
copy_from_left:
        CALL    save_sp
copy_with_sp_saved:
        DI
        SPHL
        XCHG
        JMP     .count
.pass:
        REPT    CELLS_A_PASS / 2
        POP_PAIR
        ENDM
.count: SUI     CELLS_A_PASS
        JNC     .pass
        ADI     CELLS_A_PASS - 1
        JM      copied
.pair:  POP_PAIR
        SUI     2
        JNC     .pair
copied: RESTORE_SP
        RET

; The same, rightmost first, for the cells that end before HL, to end before DE. Keeps BC. An odd
; cell is paired with junk, since left of the first row there may be no memory to read.
copy_from_right:
        CALL    save_sp
        XCHG
        DI
        SPHL
        XCHG
        JMP     .count
.pass:
        REPT    CELLS_A_PASS / 2
        PUSH_PAIR
        ENDM
.count: SUI     CELLS_A_PASS
        JNC     .pass
        ADI     CELLS_A_PASS - 2
        JM      .odd
.pair:  PUSH_PAIR
        SUI     2
        JNC     .pair
.odd:   RRC
        JNC     copied
        DCX     H
        MOV     D, M
        PUSH    D
        JMP     copied
