; The commands that move the cursor [2.3, commands 1 to 11], and scrolling.

; Tells the video circuit where the cursor is. Keeps BC and DE.
show_cursor:
        LHLD    column
        MOV     A, L
        OUTPUT  COLUMN_LATCH
        MOV     A, H
        OUTPUT  ROW_LATCH
        RET

cursor_home:
        LXI     H, 0
        SHLD    column
        RET

; Moves to the row that code A names, if there is one.
go_to_row:
        SUI     ' '
        CPI     ROWS
        RNC
        STA     row
        RET

; Moves to the column that code A names, or else to the last.
go_to_column:
        SUI     ' '
        CPI     COLUMNS
        JC      .valid
        MVI     A, COLUMNS - 1
.valid: STA     column
        RET

cursor_up:
        LXI     H, row
        DCR     M
        RP
        INR     M
        TEST_SWITCH NO_WRAP
        RNZ
        MVI     M, ROWS - 1
        RET

cursor_down:
        LXI     H, row
        MOV     A, M
        INR     M
        CPI     ROWS - 1
        RNZ
        DCR     M
        TEST_SWITCH NO_WRAP
        RNZ
        MOV     M, A
        RET

cursor_left:
        LXI     H, column
        DCR     M
        RP
        INR     M
        TEST_SWITCH NO_WRAP
        RNZ
        MVI     M, COLUMNS - 1

reverse_line_feed:
        LXI     H, row
        DCR     M
        RP
        INR     M
        LDA     top_line
        DCR     A
        PUSH    PSW
        JMP     scroll

tabulate:
        LXI     H, column
        MOV     A, M
        CPI     COLUMNS - TAB_WIDTH
        JNC     cursor_right
        ORI     TAB_WIDTH - 1
        MOV     M, A

cursor_right:
        LXI     H, column
        MOV     A, M
        INR     M
        CPI     COLUMNS - 1
        RNZ
        DCR     M
        TEST_SWITCH NO_WRAP
        RNZ
        MOV     M, A
        JMP     line_feed

carriage_return:
        XRA     A
        STA     column
        TEST_SWITCH NO_AUTO_LF
        RNZ

line_feed:
        LXI     H, row
        MOV     A, M
        INR     M
        CPI     ROWS - 1
        RNZ
        DCR     M
        LDA     hold_mode
        ORA     A
        CNZ     wait_for_operator

scroll_up:
        LDA     top_line
        INR     A
        PUSH    PSW
        ADI     ROWS - 1

; Blanks line A while it is out of sight, then makes the line on the stack the top one.
; Z if that is the first of the ring.
scroll: CALL    blank_line
        POP     PSW
        STA     top_line
        ANI     RING_ROWS - 1
        OUTPUT  SCROLL_LATCH
        RET
