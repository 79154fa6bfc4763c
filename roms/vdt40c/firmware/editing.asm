; The commands that erase, insert and delete [2.3, commands 12 to 18]. What they blank is never
; reverse, and only clear_screen moves the cursor.

; ESC 0. The 8251 and the buffers are left alone: the bytes behind it are still to be shown, and a
; host that was stopped is still owed its XON.
initialize:
        LXI     H, 0
        SHLD    attribute               ; and graphics_mode
        SHLD    alternate_mode          ; and hold_mode

clear_screen:
        CALL    cursor_home
        CALL    cursor_line
        MVI     C, ROWS
        JMP     blank_lines

erase_to_screen_end:
        MVI     C, ETB
        CALL    gather_repeats
        LDA     row
        CMA
        ADI     ROWS + 1
        MOV     C, A
        JMP     blank_from_cursor

erase_to_line_end:
        MVI     C, 1
        JMP     blank_from_cursor

; An odd cell that the copy rounds up falls among those that are blanked after it.
delete_character:
        MVI     C, DEL
        CALL    gather_repeats
        CALL    cursor_cell
        SUB     B
        MOV     E, A
        XCHG
        DAD     D
        PUSH    H                       ; where the kept cells will end
        MOV     L, B
        MVI     H, 0
        DAD     D
        CALL    copy_from_left
        JMP     blank_gap

insert_character:
        MVI     C, DC2
        CALL    gather_repeats
        CALL    cursor_cell
        PUSH    H
        SUB     B
        MOV     E, A
        DAD     D                       ; where the kept cells end
        MOV     E, B
        XCHG
        DAD     D
        XCHG
        CALL    copy_from_right

; Blanks B cells from the address on the stack.
blank_gap:
        POP     H
.next:  MVI     M, BLANK
        INX     H
        DCR     B
        JNZ     .next
        RET

; The command whose one-byte code is C can take longer than that byte does to arrive. So copies of
; it that wait next in the buffer are taken too, and the work is done once for all.
; B = their number with the first, no more than the cells from the cursor to the right edge.
gather_repeats:
        MVI     B, 0
.count: INR     B
        LHLD    rx_out
        MOV     A, M
        XRI     RECEIVED
        CMP     C
        RNZ
        LDA     column
        ADD     B
        CPI     COLUMNS
        RZ
        FREE_SLOT
        CALL    print
        JMP     .count

insert_line:
        CALL    cursor_line
        STA     last_line
        LDA     top_line
        ADI     ROWS - 1
        MVI     C, 0FFh
        JMP     shift_lines

delete_line:
        LDA     top_line
        ADI     ROWS - 1
        STA     last_line
        CALL    cursor_line
        MVI     C, 1

; Fills line A from its neighbour in direction C, that one from the next, and so on as far as
; last_line, which is blanked.
shift_lines:
        MOV     B, A
        CALL    line_start
        PUSH    H                       ; SP is saved once, as deep as it will be in each copy
        PUSH    H
        CALL    save_sp
        POP     H
        POP     H
.next:  LDA     last_line
        CMP     B
        JZ      blank_line
        PUSH    H
        MOV     L, B
        MVI     H, HIGH line_used
        MOV     M, H
        MOV     A, B
        ADD     C
        MOV     B, A
        CALL    line_start
        POP     D
        PUSH    H
        MVI     A, COLUMNS
        CALL    copy_with_sp_saved
        LDA     chores_due              ; the XOFF cannot wait for the whole screen
        ORA     A
        CNZ     do_chores
        POP     H
        JMP     .next
