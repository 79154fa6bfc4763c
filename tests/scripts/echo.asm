; Echoes what it receives on the board of echo.ini. Like many real ROMs, it reads its switches only
; at power-on. The tests change it with -D.
        IFNDEF  LAST_FOLDED
LAST_FOLDED EQU 'z'
        ENDIF
        IFNDEF  DAWDLE
DAWDLE  EQU     1
        ENDIF

        ORG     0
start:  LXI     SP, 8100h
        IN      2
        MOV     C, A
        MVI     A, 4Eh
        OUT     1
        MVI     A, 37h
        OUT     1
listen: IN      1
        ANI     2
        JZ      listen
        IN      0
        MOV     B, A
        MOV     A, C
        RRC
        CC      fold
        CALL    answer
        JMP     listen

fold:   MOV     A, B
        CPI     'a'
        RC
        CPI     LAST_FOLDED + 1
        RNC
        SUI     'a' - 'A'
        MOV     B, A
        RET

answer: MVI     A, DAWDLE
.wait:  DCR     A
        JNZ     .wait
.full:  IN      1
        RRC
        JNC     .full
        MOV     A, B
        OUT     0
        RET
        END
