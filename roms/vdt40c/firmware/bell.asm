; The bell [2.3, 3.5]: a bit of the control latch, which gates the tone from the 8253.

BELL_MS         EQU     200

; Each ring begins anew, even while the last one sounds.
ring_bell:
        CALL    silence_bell
        MVI     A, BELL_MS / TICK_MS
        STA     bell_ticks
        MVI     A, (PICTURE_ON | BELL_ON) ^ CONTROL_INVERT
        JMP     set_control

; At each tick. The count runs on through zero, and silences a silent bell now and then.
time_bell:
        LXI     H, bell_ticks
        DCR     M
        RNZ

silence_bell:
        MVI     A, PICTURE_ON ^ CONTROL_INVERT
set_control:
        STA     control_bits
        OUTPUT  CONTROL_LATCH
        RET
