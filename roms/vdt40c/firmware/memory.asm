; The four pages of RAM that the firmware works in. All are zero after power-on. Neighbours are
; sometimes read as one word, so the order of the variables matters.

; The receive buffer: a ring in which an empty slot is 0. So all 256 slots can be used, the
; interrupt and the main loop share no counter, and one look tells whether N bytes wait.
rx_buffer       EQU     WORK_BASE
RECEIVED        EQU     80h             ; in a slot, with the code. Else the slot is ERROR_GLYPH

; Typed keys: a ring with two readers, the transmitter and the half-duplex echo.
typed_keys      EQU     WORK_BASE + 100h
AFTER_ESC       EQU     80h             ; in a slot: the key is ESC and then this code

; A "line" is a row's number counted on through every scroll, modulo 256; its low five bits are
; its place in the video ring. This page has a byte a line, 0 while the line is known to be blank.
line_used       EQU     WORK_BASE + 200h

variables       EQU     WORK_BASE + 300h
stack_top       EQU     variables + 80h

next_variable   SET     variables

VARIABLE MACRO  symbol, bytes
symbol          EQU     next_variable
next_variable   SET     next_variable + bytes
        ENDM

; ---- Shared with the interrupt ----

        VARIABLE chores_due, 1          ; not 0: do_chores must run before the CPU sleeps
        VARIABLE stop_wanted, 1         ; 0, or STOP
        VARIABLE host_stopped, 1        ; stop_wanted as the host was last told it
        VARIABLE rx_in, 2               ; the slot to fill next
        VARIABLE rx_out, 2              ; the slot to empty next
        VARIABLE typed_in, 1            ; three places in typed_keys
        VARIABLE typed_sent, 1
        VARIABLE typed_shown, 1
        VARIABLE ticks_due, 1
        VARIABLE scrolls_allowed, 1     ; by ERASE and START, in hold screen
        VARIABLE usart_command, 1

STOP            EQU     XOFF - XON

; ---- Screen ----

        VARIABLE column, 1              ; from 0
        VARIABLE row, 1
        VARIABLE top_line, 1
        VARIABLE last_line, 1           ; of those that a line insert or delete moves
        VARIABLE saved_sp, 2            ; while SP points into the screen

; ---- Commands ----

        VARIABLE parser, 2              ; the routine that takes the next code
        VARIABLE echo_parser, 2         ; the same for typed codes, in half duplex
        VARIABLE attribute, 1           ; 0, or REVERSE
        VARIABLE graphics_mode, 1       ; 0 when off
        VARIABLE alternate_mode, 1      ; 0 when off
        VARIABLE hold_mode, 1           ; 0, or XON_LEVEL, which it cancels

; ---- Line, bell and printer ----

        VARIABLE sequence_rest, 2       ; the codes to follow an ESC that was sent, then 0
        VARIABLE replies_owed, 1
        VARIABLE speeds, 1              ; switches 9 to 16 as last obeyed
        VARIABLE wanted_mode, 1         ; of the 8251
        VARIABLE usart_mode, 1
        VARIABLE break_key, 1           ; at the last tick
        VARIABLE break_ticks, 1
        VARIABLE bell_ticks, 1
        VARIABLE control_bits, 1        ; as in CONTROL_LATCH, which cannot be read
        VARIABLE printer_answer, 1      ; PRINTER_TAKEN if the last byte was acknowledged
