; A glass terminal in the styles that ours is not: it polls, keeps its cursor in the screen, and
; scrolls by copying. Each symbol below can be set with -D, to make another firmware to probe.

DEFAULT MACRO   symbol, value
        IFNDEF  symbol
symbol  EQU     value
        ENDIF
        ENDM

        DEFAULT ORIGIN, 0
        DEFAULT SCREEN, 8000h
        DEFAULT ROWS, 24
        DEFAULT COLUMNS, 80
        DEFAULT STRIDE, COLUMNS
        DEFAULT VARIABLES, 8F00h
        DEFAULT USART_DATA, 0F4h        ; an address over FF is in memory
        DEFAULT USART_CONTROL, USART_DATA + 1
        DEFAULT KEYBOARD, 0E0h
        DEFAULT KEYBOARD_INVERT, 0
        DEFAULT STATUS, 0E1h            ; the same as KEYBOARD: the strobe is beside the code
        DEFAULT KEY_READY, 80h
        DEFAULT BLANKING, 0             ; a bit of STATUS to wait for before each write
        DEFAULT EDGE, 0                 ; 1: wait for its start
        DEFAULT STATUS_INVERT, 0
        DEFAULT OFF_LINE, 0             ; a bit of STATUS that sends keys to the screen instead
        DEFAULT RX_VECTOR, 0            ; 0 polls
        DEFAULT TX_VECTOR, 0
        DEFAULT START_LATCH, 0          ; not 0: scroll by a start address, in a ring of 2 KB
        DEFAULT FIRST_ROW, 0
        DEFAULT TEXT_BIT, 0
        DEFAULT DELAY, 0                ; rounds of 65,536 polls before it starts

BLANK   EQU     ' ' | TEXT_BIT
RING    EQU     800h

row     EQU     VARIABLES
column  EQU     row + 1
top     EQU     column + 1
head    EQU     top + 2
tail    EQU     head + 1
unsent  EQU     tail + 1
queue   EQU     VARIABLES + 40h
stack   EQU     VARIABLES + 100h

INPUT   MACRO   device
        IF      (device) > 0FFh
        LDA     device
        ELSE
        IN      device
        ENDIF
        ENDM

OUTPUT  MACRO   device
        IF      (device) > 0FFh
        STA     device
        ELSE
        OUT     device
        ENDIF
        ENDM

AWAIT   MACRO   mask, level
again:  INPUT   STATUS
        XRI     STATUS_INVERT ^ level
        ANI     mask
        JNZ     again
        ENDM

        ORG     ORIGIN
        JMP     start

        IF      RX_VECTOR
        ORG     RX_VECTOR * 8
        JMP     on_receive
        ENDIF
        IF      TX_VECTOR
        ORG     TX_VECTOR * 8
        JMP     on_transmit
        ENDIF

        ORG     ORIGIN + 40h
start:  LXI     SP, stack & 0FFFFh
        IF      DELAY
        LXI     B, 0
        MVI     D, DELAY
.wait:  INPUT   STATUS
        DCX     B
        MOV     A, B
        ORA     C
        JNZ     .wait
        DCR     D
        JNZ     .wait
        ENDIF
        LXI     H, 0
        SHLD    top
        SHLD    head
        SHLD    row
.clear: CALL    clear_row
        LXI     H, row
        INR     M
        MOV     A, M
        CPI     ROWS
        JNZ     .clear
        MVI     M, FIRST_ROW
        CALL    flip_cursor
        MVI     A, 7Ah                  ; seven bits, even parity
        OUTPUT  USART_CONTROL
        MVI     A, 37h - (TX_VECTOR != 0 & 1)
        OUTPUT  USART_CONTROL
        IF      RX_VECTOR
        EI
        ENDIF

loop:   CALL    poll_keyboard
        IF      RX_VECTOR == 0
        CALL    poll_line
        ENDIF
        LHLD    head
        MOV     A, L
        CMP     H
        JZ      loop
        LXI     H, tail
        CALL    next_slot
        MOV     C, M
        CALL    flip_cursor
        CALL    show
        CALL    flip_cursor
        JMP     loop

; HL = the slot that the index at HL names, which moves on.
next_slot:
        MOV     A, M
        INR     M
        ANI     3Fh
        LXI     H, queue
        ADD     L
        MOV     L, A
        RET

poll_line:
        IF      OFF_LINE
        INPUT   STATUS
        ANI     OFF_LINE
        RNZ
        ENDIF
        INPUT   USART_CONTROL
        ANI     2
        RZ
receive:
        INPUT   USART_DATA
keep:   ANI     7Fh
        RZ
        PUSH    H
        PUSH    PSW
        LXI     H, head
        CALL    next_slot
        POP     PSW
        MOV     M, A
        POP     H
        RET

on_receive:
        PUSH    PSW
        CALL    receive
        POP     PSW
        EI
        RET

on_transmit:
        PUSH    PSW
        LDA     unsent
        ORA     A
        JZ      .stop
        OUTPUT  USART_DATA
        XRA     A
        STA     unsent
        JMP     .done
.stop:  MVI     A, 36h
        OUTPUT  USART_CONTROL
.done:  POP     PSW
        EI
        RET

poll_keyboard:
        INPUT   STATUS
        MOV     B, A
        XRI     STATUS_INVERT
        ANI     KEY_READY
        RZ
        IF      STATUS != KEYBOARD
        INPUT   KEYBOARD
        MOV     B, A
        ENDIF
IF      OFF_LINE
        INPUT   STATUS
        ANI     OFF_LINE
        MOV     A, B
        JNZ     keep
        ENDIF
.room:  INPUT   USART_CONTROL
        RRC
        JNC     .room
        MOV     A, B
        XRI     KEYBOARD_INVERT
        ANI     7Fh
        IF      TX_VECTOR
        STA     unsent
        MVI     A, 37h
        OUTPUT  USART_CONTROL
        ELSE
        OUTPUT  USART_DATA
        ENDIF
        RET

; HL = the cell at row A and column E.
locate: LHLD    top
        MVI     D, 0
        DAD     D
        LXI     D, STRIDE
.down:  DCR     A
        JM      .there
        DAD     D
        JMP     .down
.there:
        IF      START_LATCH
        MOV     A, H
        ANI     HIGH (RING - 1)
        MOV     H, A
        ENDIF
        LXI     D, SCREEN
        DAD     D
        RET

cursor_cell:
        LHLD    row
        MOV     A, L
        MOV     E, H
        JMP     locate

flip_cursor:
        CALL    cursor_cell
        MOV     A, M
        XRI     80h
        MOV     M, A
        RET

show:   MOV     A, C
        CPI     0Ah
        JZ      line_feed
        CPI     0Dh
        JZ      .return
        CPI     ' '
        RC
        CALL    cursor_cell
        IF      EDGE
        AWAIT   BLANKING, 0
        ENDIF
        IF      BLANKING
        AWAIT   BLANKING, 0FFh
        ENDIF
        MOV     A, C
        ORI     TEXT_BIT
        MOV     M, A
        LXI     H, column
        INR     M
        MOV     A, M
        CPI     COLUMNS
        RNZ
        CALL    line_feed
.return:
        XRA     A
        STA     column
        RET

line_feed:
        LXI     H, row
        INR     M
        MOV     A, M
        CPI     ROWS
        RNZ
        DCR     M
        IF      START_LATCH
        LHLD    top
        LXI     D, STRIDE
        DAD     D
        MOV     A, H
        ANI     HIGH (RING - 1)
        MOV     H, A
        SHLD    top
        OUTPUT  START_LATCH + 1
        MOV     A, L
        OUTPUT  START_LATCH
        ELSE
        LXI     H, SCREEN + STRIDE
        LXI     D, SCREEN
        LXI     B, (ROWS - 1) * STRIDE
.copy:  MOV     A, M
        STAX    D
        INX     H
        INX     D
        DCX     B
        MOV     A, B
        ORA     C
        JNZ     .copy
        ENDIF

clear_row:
        LDA     row
        MVI     E, 0
        CALL    locate
        MVI     B, COLUMNS
.cell:  MVI     M, BLANK
        INX     H
        IF      START_LATCH
        MOV     A, H
        ANI     HIGH (RING - 1)
        ORI     HIGH SCREEN
        MOV     H, A
        ENDIF
        DCR     B
        JNZ     .cell
        RET
