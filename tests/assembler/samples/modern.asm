; Most of the language, in 24 bytes.
        IFNDEF  COUNT
COUNT   EQU     3
        ENDIF

delay   MACRO   counter, turns
        MVI     counter, turns
again:  DCR     counter
        JNZ     again
        ENDM

        ORG     100h
start:  LXI     H, buffer
.loop:  delay   B, COUNT << 1
        JMP     .loop
text:   DB      "a\n", 'b' | 0x80
n       SET     0
        REPT    2
        DW      n + HIGH text
n       SET     n + 1
        ENDM
        ASSERT  $ < 118h, "too long"
        FILL    117h, 0
        CHECKSUM

        ORG     4001h
        ALIGN   256
buffer: DS      16
