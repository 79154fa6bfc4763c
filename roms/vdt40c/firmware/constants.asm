; What the manual and the data sheets fix, whatever the wiring.

ROM_SIZE        EQU     2048            ; one 2716
ERASED          EQU     0FFh

ROWS            EQU     24
COLUMNS         EQU     80
TAB_WIDTH       EQU     8
TICK_MS         EQU     20

; ---- Codes ----

XON             EQU     11h
DC2             EQU     12h
XOFF            EQU     13h
ETB             EQU     17h
ESC             EQU     1Bh
DEL             EQU     7Fh
CODE_MASK       EQU     7Fh
PARITY_BIT      EQU     80h

; ---- Cells ----

BLANK           EQU     ' '
ERROR_GLYPH     EQU     7Fh
REVERSE         EQU     80h

; ---- Switches 1 to 8, named for what they mean when down [2.1] ----

FULL_DUPLEX     EQU     01h
NO_WRAP         EQU     02h
VT52_ARROWS     EQU     04h
NO_AUTO_LF      EQU     08h
PARITY_COUNTED  EQU     20h
PARITY_SENSE    EQU     40h             ; even if counted, else always 1
NO_TEST         EQU     80h

; ---- Flow control [3.6], in bytes waiting ----

XOFF_LEVEL      EQU     12
XON_LEVEL       EQU     3
HOLD_LEVEL      EQU     28              ; past this, a held scroll is done anyway

; ---- 8251 ----

MODE_8N1        EQU     01001110b       ; clock x16; the firmware makes the parity bit
MODE_8N2        EQU     11001110b
CLOCK_FACTOR    EQU     16

TX_ENABLE       EQU     01h
DTR             EQU     02h
RX_ENABLE       EQU     04h
SEND_BREAK      EQU     08h
ERROR_RESET     EQU     10h
RTS             EQU     20h
INTERNAL_RESET  EQU     40h
ON_LINE         EQU     TX_ENABLE | RX_ENABLE | DTR | RTS

TXRDY           EQU     01h
RXRDY           EQU     02h
TXEMPTY         EQU     04h
FRAMING_ERROR   EQU     20h

; ---- 8253 ----

TIMER_CONTROL   EQU     TIMER_BASE + 3 * TIMER_STEP
SQUARE_WAVE     EQU     00110110b       ; mode 3, binary, low byte then high

; Loads a counter from HL. Keeps all but A.
LOAD_COUNTER MACRO counter
        MOV     A, L
        OUTPUT  TIMER_BASE + counter * TIMER_STEP
        MOV     A, H
        OUTPUT  TIMER_BASE + counter * TIMER_STEP
        ENDM
