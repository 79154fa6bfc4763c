; A small program for the default board. It echoes the line from its interrupt, and counts.
count   EQU     5000h

        LXI     SP, 6000h
        JMP     start

        ORG     38h
interrupt:
        PUSH    PSW
        OUT     70h                     ; the tick is done
        IN      20h                     ; and so is any key
        IN      1
        ANI     2
        JZ      .done
        IN      0
        OUT     0
        STA     4000h
.done:  POP     PSW
        EI
        RET

start:  MVI     A, 36h                  ; 9600 baud from counters 0 and 1
        OUT     13h
        MVI     A, 76h
        OUT     13h
        MVI     A, 8
        OUT     10h
        OUT     11h
        XRA     A
        OUT     10h
        OUT     11h
        STA     count
        MVI     A, 7Ah                  ; 7 bits and even parity
        OUT     1
        MVI     A, 27h
        OUT     1
        MVI     A, 4                    ; video on
        OUT     30h
        EI
loop:   CALL    bump
after:  JMP     loop

bump:   PUSH    H
        CALL    add_one
        POP     H
        CALL    nothing
        RET

add_one:
        LXI     H, count
        INR     M
nothing:
        RET

dead:   DI
        HLT
