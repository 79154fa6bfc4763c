; The parser, the tables of commands [2.3, table 3.1], and the commands that only set a mode.
; `parser` points to one of the parse_ routines, which get the next code in A and in C.

FIRST_FINAL     EQU     '0'
LAST_FINAL      EQU     5Ch
FIRST_GRAPHIC   EQU     5Eh
GRAPHIC_SHIFT   EQU     5Fh             ; as in DEC's VT52: 5F is glyph 00, and 5E is glyph 7F

parse_text:
        CPI     DEL
        JZ      delete_character
        CPI     ' '
        JNC     show_character
        LXI     H, control_commands
dispatch:
        CALL    look_up
        PCHL

begin_sequence:
        LXI     H, parse_final
        JMP     expect

parse_final:
        CALL    end_sequence
        SUI     FIRST_FINAL
        CPI     LAST_FINAL - FIRST_FINAL + 1
        RNC
        LXI     H, escape_commands
        JMP     dispatch

; Keeps all but HL.
end_sequence:
        LXI     H, parse_text

; Hands the next code to the routine at HL.
expect: SHLD    parser
ignore: RET

; ---- ESC Y row column, and ESC 1 column row ----

address_row_first:
        LXI     H, parse_row_then_column
        JMP     expect

parse_row_then_column:
        CALL    go_to_row
        LXI     H, parse_column
        JMP     expect

parse_column:
        CALL    go_to_column
        JMP     end_sequence

address_column_first:
        LXI     H, parse_column_then_row
        JMP     expect

parse_column_then_row:
        CALL    go_to_column
        LXI     H, parse_row
        JMP     expect

parse_row:
        CALL    go_to_row
        JMP     end_sequence

; ---- Characters ----

; Shows code C, 20 to 7E, or in graphics mode its special symbol.
show_character:
        CPI     FIRST_GRAPHIC
        JC      show_glyph
        LDA     graphics_mode
        ORA     A
        JZ      show_glyph
        MOV     A, C
        SUI     GRAPHIC_SHIFT
        ANI     CODE_MASK
        MOV     C, A

; Puts glyph C under the cursor, and moves on.
show_glyph:
        CALL    cursor_line
        MOV     M, H
        CALL    cursor_cell
        LDA     attribute
        ORA     C
        MOV     M, A
        JMP     cursor_right

; ---- Modes. A command that turns one on stores its own code, from C. ----

reverse_on:
        MVI     A, REVERSE
        STA     attribute
        RET

reverse_off:
        XRA     A
        STA     attribute
        RET

graphics_off:
        MVI     C, 0
graphics_on:
        MOV     A, C
        STA     graphics_mode
        RET

alternate_off:
        MVI     C, 0
alternate_on:
        MOV     A, C
        STA     alternate_mode
        RET

hold_off:
        MVI     C, 0
hold_on:
        MOV     A, C
        STA     hold_mode
        XRA     A                       ; the first scroll always waits [2.3, command 21]
        STA     scrolls_allowed
        RET

; ESC 0. The 8251 and the buffers are left alone: bytes on their way belong to the new session,
; and a host that was stopped is still owed its XON.
initialize:
        CALL    reverse_off
        CALL    graphics_off
        CALL    alternate_off
        CALL    hold_off
        JMP     clear_screen

control_commands:
        DW      ignore                  ; 00 NUL
        DW      ignore                  ; 01
        DW      ignore                  ; 02
        DW      ignore                  ; 03
        DW      ignore                  ; 04
        DW      delete_line             ; 05 CTRL/E
        DW      insert_line             ; 06 CTRL/F
        DW      ring_bell               ; 07 BEL
        DW      cursor_left             ; 08 BS
        DW      tabulate                ; 09 TAB
        DW      line_feed               ; 0A LF
        DW      ignore                  ; 0B
        DW      ignore                  ; 0C
        DW      carriage_return         ; 0D CR
        DW      reverse_on              ; 0E CTRL/N
        DW      reverse_off             ; 0F CTRL/O
        DW      ignore                  ; 10
        DW      ignore                  ; 11
        DW      insert_character        ; 12 CTRL/R
        DW      ignore                  ; 13
        DW      ignore                  ; 14
        DW      cursor_right            ; 15 CTRL/U
        DW      erase_to_line_end       ; 16 CTRL/V
        DW      erase_to_screen_end     ; 17 CTRL/W
        DW      clear_screen            ; 18 CTRL/X
        DW      cursor_home             ; 19 CTRL/Y
        DW      cursor_up               ; 1A CTRL/Z
        DW      begin_sequence          ; 1B ESC
        DW      ignore                  ; 1C
        DW      ignore                  ; 1D
        DW      ignore                  ; 1E
        DW      ignore                  ; 1F

escape_commands:
        DW      initialize              ; 0
        DW      address_column_first    ; 1
        REPT    '=' - '2'
        DW      ignore                  ; 2 to <
        ENDM
        DW      alternate_on            ; =
        DW      alternate_off           ; >
        DW      ignore                  ; ?
        DW      ignore                  ; @
        DW      cursor_up               ; A
        DW      cursor_down             ; B
        DW      cursor_right            ; C
        DW      cursor_left             ; D
        DW      clear_screen            ; E
        DW      graphics_on             ; F
        DW      graphics_off            ; G
        DW      cursor_home             ; H
        DW      reverse_line_feed       ; I
        DW      erase_to_screen_end     ; J
        DW      erase_to_line_end       ; K
        DW      insert_line             ; L
        DW      delete_line             ; M
        DW      reverse_on              ; N
        DW      reverse_off             ; O
        DW      ignore                  ; P
        DW      ignore                  ; Q
        DW      insert_character        ; R
        DW      delete_character        ; S
        REPT    'Y' - 'T'
        DW      ignore                  ; T to X
        ENDM
        DW      address_row_first       ; Y
        DW      identify                ; Z
        DW      hold_on                 ; [
        DW      hold_off                ; backslash
        ASSERT  $ - escape_commands == 2 * (LAST_FINAL - FIRST_FINAL + 1), "a final is missing"
