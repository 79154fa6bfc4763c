/* Checksums by which a stored file knows its machine. They are stored, and so never change. */
#pragma once

#include "board/machine.h"

typedef struct fingerprint {
    uint32_t rom, chargen; /* CRC32 of what the sockets hold */
    uint32_t board;        /* of the wiring and the faults; not of names, labels or switches */
} fingerprint;

fingerprint fingerprint_of(const machine_parts *parts);
