/* Knowing an 8251 and an 8253 by the words that set them up. */
#pragma once

#include "workbench/probe/sandbox.h"

/* Whether the writes to `at` end in an asynchronous mode word and a command that enables the chip.
 * Fills in `control`, `set_up`, `mode`, `command` and `set_up_by`. */
bool usart_is_set_up_at(const journal *log, place at, usart_wiring *usart);

/* Clock pulses to a bit; 16 where the ROM does not say. */
int usart_clock_factor(const usart_wiring *usart);

/* Whether the writes to `at` are a 6850's master reset and control word. */
bool acia_is_set_up_at(const journal *log, place at);

/* Adds the chips that are new to the guess, and returns whether there were any. Every 8251 gets a
 * status that lets the firmware go on; the first is the board's until another proves to be the
 * console. */
bool chips_find(const journal *log, wiring *guess);

typedef struct counter_setting {
    int mode;  /* -1 where the counter is not set up */
    int count; /* 0 where it is not loaded */
} counter_setting;

counter_setting timer_setting(const journal *log, const timer_wiring *timer, int counter);
