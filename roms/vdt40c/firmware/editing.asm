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
        LDA     top_line
        DCR     A
        JMP     blank_below

erase_to_screen_end:
        CALL    cursor_line
        CALL    blank_below

erase_to_line_end:
        CALL    cursor_cell
        JMP     blank_cells

delete_character:
        MVI     C, DEL
        CALL    gather_repeats
        CALL    cursor_cell
        SUB     B
        XCHG
        MOV     L, B
        MVI     H, 0
        DAD     D
        XCHG
        CALL    copy_from_left
        MOV     A, B
        JMP     blank_cells

insert_character:
        MVI     C, DC2
        CALL    gather_repeats
        CALL    cursor_cell
        MOV     E, A
        MVI     D, 0
        XCHG
        DAD     D
        XCHG                            ; DE = the end of the line
        SUB     B
        MOV     C, A
        PUSH    B
        MVI     B, 0
        DAD     B                       ; HL = the end of the cells that are kept
        POP     B
        CALL    copy_from_right
        MOV     A, B
        JMP     blank_cells

; Shifting a whole row takes longer than one byte does to arrive. So copies of the one-byte command
; C that wait next in the buffer are taken too, and the row is shifted once for all.
; B = how many cells to shift by: at least 1, and no more than are left in the row.
gather_repeats:
        MVI     B, 0
.count: INR     B
        LDA     column
        ADD     B
        CPI     COLUMNS
        RZ
        LHLD    rx_out
        MOV     A, M
        XRI     RECEIVED
        CMP     C
        RNZ
        CALL    free_slot
        CALL    print
        JMP     .count

insert_line:
        LDA     top_line
        ADI     ROWS - 1
        MVI     C, 0FFh
        JMP     shift_lines

delete_line:
        CALL    cursor_line
        MVI     C, 1

; Fills line A from its neighbour in direction C, that one from the next, and so on, once for each
; row below the cursor. The last line is blanked.
shift_lines:
        MOV     B, A
        LDA     row
.next:  CPI     ROWS - 1
        JZ      .last
        INR     A
        PUSH    PSW
        CALL    copy_neighbour
        CALL    do_chores               ; the XOFF cannot wait for the whole screen
        POP     PSW
        JMP     .next
.last:  MOV     A, B
        JMP     blank_line

; Copies line B + C to line B. B = B + C. Keeps C.
copy_neighbour:
        MOV     L, B
        MVI     H, HIGH line_used
        MOV     M, H
        MOV     A, B
        CALL    line_start
        PUSH    H
        MOV     A, B
        ADD     C
        MOV     B, A
        CALL    line_start
        XCHG
        POP     H
        PUSH    B
        CALL    copy_from_left
        POP     B
        RET
