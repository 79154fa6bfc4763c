; Where the hardware is: the firmware's side of board.ini, and all of it inferred. Any value can be
; replaced when assembling, as in  vdt40c asm main.asm -o moved.bin -D USART_DATA=0F4h

DEFAULT MACRO   symbol, value
        IFNDEF  symbol
symbol  EQU     value
        ENDIF
        ENDM

; ---- Memory ----

        DEFAULT RAM_BASE, 4000h
        DEFAULT RAM_SIZE, 4000h
        DEFAULT VIDEO_BASE, RAM_BASE
        DEFAULT VIDEO_STRIDE, 128       ; from one row to the next: 80 to 256

RING_ROWS       EQU     32              ; the scroll latch names the first row shown
VIDEO_END       EQU     VIDEO_BASE + RING_ROWS * VIDEO_STRIDE
WORK_SIZE       EQU     400h            ; buffers, variables and stack

        IF      VIDEO_BASE >= RAM_BASE + WORK_SIZE || VIDEO_END <= RAM_BASE
        DEFAULT WORK_BASE, RAM_BASE
        ELSE
        DEFAULT WORK_BASE, (VIDEO_END + 0FFh) & 0FF00h
        ENDIF

        ASSERT  VIDEO_STRIDE >= 80 && VIDEO_STRIDE <= 256, "VIDEO_STRIDE must be 80 to 256"
        ASSERT  ((RAM_BASE | RAM_SIZE | WORK_BASE) & 0FFh) == 0, "RAM must be whole pages"
        ASSERT  WORK_BASE + WORK_SIZE <= RAM_BASE + RAM_SIZE, "no room in RAM for the variables"

; ---- Devices. An address up to FF is a port, and a higher one is in memory. ----

        DEFAULT USART_DATA, 00h
        DEFAULT USART_CONTROL, USART_DATA + 1

        DEFAULT TIMER_BASE, 10h
        DEFAULT TIMER_STEP, 1           ; from one of its four registers to the next
        DEFAULT TIMER_HZ, 1228800
        DEFAULT TX_COUNTER, 0
        DEFAULT RX_COUNTER, 1
        DEFAULT TONE_COUNTER, 2

        DEFAULT KEYBOARD_PORT, 20h      ; reading it clears KEY_READY
        DEFAULT STATUS_PORT, 30h
        DEFAULT OPTIONS_PORT, 40h       ; switches 8 to 1
        DEFAULT SPEEDS_PORT, 50h        ; switches 16 to 9

        DEFAULT SCROLL_LATCH, 20h
        DEFAULT CONTROL_LATCH, 30h
        DEFAULT COLUMN_LATCH, 40h
        DEFAULT ROW_LATCH, 50h
        DEFAULT PRINTER_LATCH, 60h      ; writing it clears PRINTER_TAKEN
        DEFAULT TICK_DONE, 70h          ; writing it clears TICK

; ---- Bits of STATUS_PORT ----

        DEFAULT KEY_READY, 01h
        DEFAULT KEY_BREAK, 02h
        DEFAULT TICK, 04h
        DEFAULT PRINTER_FULL, 08h
        DEFAULT PRINTER_TAKEN, 10h

; ---- Bits of CONTROL_LATCH ----

        DEFAULT BELL_ON, 01h
        DEFAULT PRINTER_STROBE, 02h
        DEFAULT PICTURE_ON, 04h

; ---- The bits of each that are active low ----

        DEFAULT STATUS_INVERT, 0
        DEFAULT CONTROL_INVERT, 0
        DEFAULT KEYBOARD_INVERT, 0      ; 0, or 0FFh behind an inverting buffer
        DEFAULT SWITCHES_INVERT, 0      ; likewise

; ---- Access. INPUT and OUTPUT move A, and keep the flags. ----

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

; Reads a port into A so that 1 means active.
SENSE   MACRO   device, inverted
        INPUT   device
        IF      inverted == 0FFh
        CMA
        ELSE
        IF      inverted
        XRI     inverted
        ENDIF
        ENDIF
        ENDM

; A = these bits of the status port. Z if none is active.
TEST_STATUS MACRO mask
        SENSE   STATUS_PORT, STATUS_INVERT
        ANI     mask
        ENDM

; A = these of switches 1 to 8. Z if all are up.
TEST_SWITCH MACRO mask
        SENSE   OPTIONS_PORT, SWITCHES_INVERT
        ANI     mask
        ENDM
