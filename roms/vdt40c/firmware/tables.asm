; Two of the manual's tables, which fill the space below the interrupt's address.

DIVISOR MACRO   baud
        DW      (TIMER_HZ / CLOCK_FACTOR + baud / 2) / baud
        ENDM

; Table 2.1: the count of the 8253 for each speed code.
divisors:
        DIVISOR 9600
        DIVISOR 4800
        DIVISOR 2400
        DIVISOR 1800
        DIVISOR 1200
        DIVISOR 600
        DIVISOR 300
        DIVISOR 200
        DIVISOR 150
        DIVISOR 110
        DIVISOR 75
        DIVISOR 50

; Table 2.4: a function key's code on the cable, its final, and its final in alternate mode.
function_keys:
        DB      96h, 'K', 'P'           ; ERASE LINE
        DB      9Eh, 'A', 'A'           ; up
        DB      90h, 'J', 'Q'           ; ERASE TO END
        DB      9Fh, 'D', 'D'           ; left
        DB      9Dh, 'H', '?'           ; HOME
        DB      94h, 'C', 'C'           ; right
        DB      9Ch, 'B', 'B'           ; down
        DB      0
