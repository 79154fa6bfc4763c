#!/usr/bin/env bash
# The least that can be called a terminal: no keyboard, no scrolling, perhaps no clearing or lines.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"

cat >bare.asm <<'END'
SCREEN  EQU     0A200h
        LXI     SP, 3000h
        IFDEF   CLEARS
        LXI     H, SCREEN
clear:  MVI     M, CLEARS
        INX     H
        MOV     A, H
        CPI     HIGH (SCREEN + 16 * 96)
        JNZ     clear
        ENDIF
        MVI     A, 4Eh
        STA     6001h
        MVI     A, 27h
        STA     6001h
        LXI     H, SCREEN
line:   MOV     D, H
        MOV     E, L
next:   LDA     6001h
        ANI     2
        JZ      next
wait:   IN      7
        RAL
        JC      wait
        LDA     6000h
        IFDEF   LINES
        CPI     0Ah
        JZ      next
        CPI     0Dh
        JNZ     show
        LXI     B, 96
        DAD     B
        JMP     line
        ENDIF
show:   STAX    D
        INX     D
        JMP     next
END
printf 'one\r\ntwo' >feed

# check SCREEN -DSYMBOL=VALUE...
check() {
    "$VDT40C" asm bare.asm -o rom.bin "${@:2}"
    "$VDT40C" probe rom.bin -o board.ini 2>summary
    [[ $("$VDT40C" --board board.ini --headless --feed feed --screen -) == "$1" ]] ||
        fail "${*:2}: $(<summary)"
}

check $'one\ntwo' -DCLEARS=20h -DLINES
expect_contains '16 x 96 at A200, stride 96' "$(<summary)"
check $'one\ntwo' -DCLEARS=0 -DLINES
check $'one\ntwo' -DLINES
check 'one␍␊two' -DCLEARS=20h
check 'one␍␊two'
expect_contains 'which is a guess' "$(<summary)"
