#include "chips/dram4116.h"

#include "chips/random.h"

/* The rows on one side of the sense amplifiers store their data inverted. */
static uint8_t discharged(int row) {
    return row < DRAM4116_ROWS / 2 ? 0x00 : 0xFF;
}

void dram4116_fill_with_junk(uint8_t *cells, size_t size, uint64_t seed) {
    for (size_t i = 0; i < size; i++) {
        uint64_t noise = random_next(&seed);
        cells[i] = (uint8_t)(discharged((int)(i % DRAM4116_ROWS)) ^ (noise & noise >> 8));
    }
}

void dram4116_power_on(dram4116 *bank, uint16_t row_lines, ticks ticks_a_second, ticks now) {
    bank->row_lines = row_lines;
    bank->retention = ticks_a_second / DRAM4116_REFRESHES_A_SECOND;
    for (int row = 0; row < DRAM4116_ROWS; row++) {
        bank->refreshed[row] = now;
    }
}

int dram4116_row(const dram4116 *bank, unsigned address) {
    int row = 0, bit = 1;
    for (unsigned lines = bank->row_lines; lines; lines &= lines - 1, bit <<= 1) {
        row |= address & lines & -lines ? bit : 0;
    }
    return row % DRAM4116_ROWS;
}

void dram4116_ras(dram4116 *bank, unsigned address, ticks now) {
    bank->refreshed[dram4116_row(bank, address)] = now;
}

ticks dram4116_due(const dram4116 *bank) {
    ticks oldest = NEVER;
    for (int row = 0; row < DRAM4116_ROWS; row++) {
        oldest = earlier(oldest, bank->refreshed[row]);
    }
    return earlier(oldest + bank->retention + 1, NEVER);
}

int dram4116_take_stale_row(dram4116 *bank, ticks now) {
    for (int row = 0; row < DRAM4116_ROWS; row++) {
        if (now - bank->refreshed[row] > bank->retention) {
            bank->refreshed[row] = NEVER;
            return row;
        }
    }
    return -1;
}

void dram4116_decay(const dram4116 *bank, int row, uint8_t *cells, unsigned first, size_t size) {
    for (unsigned i = 0; i < size; i++) {
        if (dram4116_row(bank, first + i) == row) {
            cells[i] = discharged(row);
        }
    }
}
