; The parser, the tables of commands [2.3, table 3.1], and the commands that only set a mode.
;
; The parser is a coroutine. Where it needs another code it calls await_code, and the main loop
; resumes it there with that code in A and in C.

FIRST_CONTROL   EQU     05h
FIRST_FINAL     EQU     '='
LAST_FINAL      EQU     5Ch
FIRST_GRAPHIC   EQU     5Eh
GRAPHIC_SHIFT   EQU     5Fh             ; as in DEC's VT52: 5F is glyph 00, and 5E is glyph 7F

; Returns to its caller's caller. Keeps all but HL.
await_code:
        POP     H
        SHLD    parser
ignore: RET

; Keeps all but HL.
end_sequence:
        CALL    await_code
parse_text:
        CPI     DEL
        JZ      delete_character
        CPI     ' '
        JNC     show_character
        CPI     ESC
        JZ      escape
        LXI     H, control_commands
        SUI     FIRST_CONTROL
        CPI     ESC - FIRST_CONTROL

; Goes to command A of the table at HL, if the carry says that there is one. The command gets its
; code in A and in C.
dispatch:
        RNC
        CALL    look_up
        MOV     A, C
        PCHL

escape: CALL    await_code
        LXI     H, parse_text
        SHLD    parser
        CPI     '0'
        JZ      initialize
        CPI     '1'
        JZ      address_column_first
        LXI     H, escape_commands
        SUI     FIRST_FINAL
        CPI     LAST_FINAL - FIRST_FINAL + 1
        JMP     dispatch

address_row_first:
        CALL    await_code
        CALL    go_to_row
        CALL    await_code
        CALL    go_to_column
        JMP     end_sequence

address_column_first:
        CALL    await_code
        CALL    go_to_column
        CALL    await_code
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

; ---- Modes ----

reverse_on:
        MVI     A, REVERSE
        STA     attribute
        RET

reverse_off:
        XRA     A
        STA     attribute
        RET

graphics_off:
        XRA     A
graphics_on:
        STA     graphics_mode
        RET

alternate_off:
        XRA     A
alternate_on:
        STA     alternate_mode
        RET

hold_off:
        XRA     A
hold_on:
        ANI     XON_LEVEL
        ASSERT  ('[' & XON_LEVEL) == XON_LEVEL, "hold_on needs these bits of its code"
        STA     hold_mode
        XRA     A                       ; the first scroll always waits [2.3, command 21]
        STA     scrolls_allowed
        RET

control_commands:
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
        ASSERT  $ - control_commands == 2 * (ESC - FIRST_CONTROL), "a code is missing"

escape_commands:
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
