/* Turns the signals that ask a program to end into an orderly end of the session. */
#pragma once

#include "hosts/session.h"

/* Leaves alone a signal that is ignored or handled already. */
void run_signals_catch(void);

/* From now on, one that has come quits `s`. */
void run_signals_watch(session *s);

/* Dies of the signal that came, if one did, so that the caller's caller knows. */
void run_signals_resend(void);
