; Video memory: finding, blanking and copying cells.
;
; A byte arrives every 2,133 T-states at 9600 baud, and the manual asks for no fill [3.3]. PUSH and
; POP move cells twice as fast as anything else, so these routines point SP into the screen. They
; keep interrupts off for a row at most, which is less than the time of one byte.

CELLS_A_PASS    EQU     8

; The address after the last cell of each row of the ring.
row_ends:
ring_row SET    0
        REPT    RING_ROWS
        DW      (VIDEO_BASE + ring_row * VIDEO_STRIDE + COLUMNS) & 0FFFFh
ring_row SET    ring_row + 1
        ENDM
        ASSERT  HIGH row_ends == HIGH ($ - 1), "row_ends must lie within a page"

; HL = the address after the last cell of line A. Keeps BC and DE.
FIND_LINE_END MACRO
        ANI     RING_ROWS - 1
        ADD     A
        ADI     LOW row_ends
        MOV     L, A
        MVI     H, HIGH row_ends
        MOV     A, M
        INR     L
        MOV     H, M
        MOV     L, A
        ENDM

; Keeps A, BC and DE.
SAVE_SP MACRO
        LXI     H, 0
        DAD     SP
        SHLD    saved_sp
        ENDM

; Keeps A, BC and DE.
RESTORE_SP MACRO
        LHLD    saved_sp
        SPHL
        EI
        ENDM

; A = the cursor's line, and HL = its byte of line_used. Keeps BC and DE.
cursor_line:
        LDA     top_line
        LXI     H, row
        ADD     M
        MOV     L, A
        MVI     H, HIGH line_used
        RET

; HL = the cell under the cursor, and A = the cells from there to the right edge. Keeps BC.
cursor_cell:
        LDA     column
        MOV     E, A
        CALL    cursor_line

; As cursor_cell, for column E of line A.
find_cell:
        FIND_LINE_END
        MOV     A, E
        SUI     COLUMNS
        MOV     E, A
        MVI     D, 0FFh
        DAD     D
        CMA
        INR     A
        RET

; Blanks line A.
blank_line:
        MOV     L, A
        MVI     H, HIGH line_used
        MVI     E, 0
        MOV     M, E
        CALL    find_cell

; Blanks A cells, 1 to 80, from HL on.
blank_cells:
        MVI     M, BLANK                ; the odd one; pairs are pushed from the other end
        MOV     E, A
        MVI     D, 0
        DAD     D
        XCHG
        SAVE_SP
        XCHG
        ORA     A
        RAR
        CMA
        MOV     E, A
        MVI     D, 0FFh                 ; DE = -1 - pairs
        DI
        SPHL
        LXI     H, .pushed + 1
        DAD     D
        LXI     D, BLANK * 101h
        PCHL
        REPT    COLUMNS / 2
        PUSH    D
        ENDM
.pushed:
        RESTORE_SP
        RET

; Blanks the screen below line A. Only used lines cost time, and using one takes the host longer
; than blanking it takes us, so no run of clears can leave the terminal behind.
blank_below:
        MOV     B, A
        SAVE_SP
        LDA     top_line
        ADI     ROWS
        MOV     C, A
        MOV     L, A
        MVI     H, HIGH line_used
        MOV     M, H                    ; the line below the screen ends the search
        LXI     D, BLANK * 101h
.search:
        MVI     H, HIGH line_used
        MOV     L, B
        XRA     A
.skip:  INR     L
        CMP     M
        JZ      .skip
        MOV     M, A
        MOV     A, L
        CMP     C
        RZ
        MOV     B, A
        FIND_LINE_END
        DI
        SPHL
        REPT    COLUMNS / 2
        PUSH    D
        ENDM
        RESTORE_SP
        JMP     .search

; Copies A cells, 0 to 80, from DE to HL, leftmost first.
; HL = the address after the last cell written. Keeps B.
copy_from_left:
        MOV     C, A
.single:
        MOV     A, C
        ANI     CELLS_A_PASS - 1
        JZ      .passes
        LDAX    D
        MOV     M, A
        INX     D
        INX     H
        DCR     C
        JMP     .single
.passes:
        ORA     C
        RZ
        PUSH    H
        LXI     H, 2
        DAD     SP
        SHLD    saved_sp
        POP     H
        XCHG
        DI
        SPHL
        XCHG
.pass:
        REPT    CELLS_A_PASS / 2
        POP     D
        MOV     M, E
        INX     H
        MOV     M, D
        INX     H
        ENDM
        SUI     CELLS_A_PASS
        JNZ     .pass
copied: XCHG
        RESTORE_SP
        XCHG
        RET

; Copies the A cells, 0 to 80, that end before HL to end before DE, rightmost first.
; HL = the address of the last cell read. Keeps B.
copy_from_right:
        MOV     C, A
.single:
        MOV     A, C
        ANI     CELLS_A_PASS - 1
        JZ      .passes
        DCX     H
        DCX     D
        MOV     A, M
        STAX    D
        DCR     C
        JMP     .single
.passes:
        ORA     C
        RZ
        PUSH    H
        LXI     H, 2
        DAD     SP
        SHLD    saved_sp
        POP     H
        XCHG
        DI
        SPHL
        XCHG
.pass:
        REPT    CELLS_A_PASS / 2
        DCX     H
        MOV     D, M
        DCX     H
        MOV     E, M
        PUSH    D
        ENDM
        SUI     CELLS_A_PASS
        JNZ     .pass
        JMP     copied
