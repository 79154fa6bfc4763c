; Video memory: finding, blanking and copying cells.
;
; A byte arrives every 2,133 T-states at 9600 baud, and the manual asks for no fill [3.3]. PUSH and
; POP move cells twice as fast as anything else, so these routines point SP into the screen. They
; keep interrupts off for a row at most, which is less than the time of one byte.

CELLS_A_PASS    EQU     8

; HL = the address after the last cell of line A. Keeps BC.
FIND_LINE_END MACRO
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
        LXI     D, VIDEO_BASE + COLUMNS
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

; A = the cursor's line, and HL = its byte of line_used. Keeps BC and DE.
cursor_line:
        LDA     top_line
        LXI     H, row
        ADD     M
        MOV     L, A
        MVI     H, HIGH line_used
        RET

; HL = the first cell of line A, and A = 80. Keeps BC.
line_start:
        FIND_LINE_END
        LXI     D, 10000h - COLUMNS
        DAD     D
        MVI     A, COLUMNS
        RET

; HL = the cell under the cursor, and A = the cells from there to the right edge. Keeps BC.
cursor_cell:
        CALL    cursor_line
        CALL    line_start
        XCHG
        LHLD    column
        MVI     H, 0
        SUB     L
        DAD     D
        RET

; Blanks A cells, 1 to 80, from HL on.
blank_cells:
        MVI     M, BLANK                ; the odd one; pairs are pushed from the other end
        MOV     E, A
        MVI     D, 0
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

; Blanks line A. Keeps BC.
blank_line:
        CALL    save_sp
        MOV     L, A
        MVI     H, HIGH line_used

; The same, where saved_sp is set already and HL is the line's byte of line_used.
blank_next_line:
        MVI     M, 0
        FIND_LINE_END
        LXI     D, BLANK * 101h
        DI
        SPHL
        REPT    COLUMNS / 2
        PUSH    D
        ENDM
blanks_pushed:
        RESTORE_SP
        RET

; Blanks the screen below line A. Only used lines cost time, and using one takes the host longer
; than blanking it takes us, so no run of clears can leave the terminal behind.
blank_below:
        MOV     B, A
        PUSH    B                       ; in place of blank_next_line's return address
        CALL    save_sp
        POP     B
        LDA     top_line
        ADI     ROWS
        MOV     C, A
        MOV     L, A
        MVI     H, HIGH line_used
        MOV     M, H                    ; the line below the screen ends the search
.search:
        MVI     H, HIGH line_used
        MOV     L, B
        XRA     A
.skip:  INR     L
        CMP     M
        JZ      .skip
        MOV     A, L
        CMP     C
        RZ
        MOV     B, A
        CALL    blank_next_line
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
        CALL    save_sp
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
        CALL    save_sp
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
