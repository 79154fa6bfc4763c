/* The refresh of the 4116s by the beam's fetches, and rows that miss it. */
#include "board/circuit.h"

static bool beam_refreshes(const machine *m) {
    return m->dram && m->dram == m->video_memory && board_of(m)->video.refresh != REFRESH_NONE;
}

static int fetches_in_a_line(const board_video *video) {
    return video->refresh == REFRESH_ALWAYS ? video->line_dots / video->cell_width : video->columns;
}

/* Whether `rows` text rows in a row reach every DRAM row, when the first begins at `start`. */
static bool reaches_all(const machine *m, uint32_t start, int rows) {
    dram4116 bank = {.row_lines = (uint16_t)m->dram->row_lines};
    bool seen[DRAM4116_ROWS] = {false};
    int count = 0;
    for (int row = 0; row < rows; row++) {
        for (int column = 0; column < fetches_in_a_line(&board_of(m)->video); column++) {
            int reached = dram4116_row(&bank, video_address(m, start, row, column));
            count += !seen[reached];
            seen[reached] = true;
        }
    }
    return count == DRAM4116_ROWS;
}

/* The longest gap spans the seam of two frames: all but one row of a run before it, the frame's
 * last part of a row, and as much of a run again after it. */
static bool beam_suffices(const machine *m) {
    const board_video *video = &board_of(m)->video;
    if (!beam_refreshes(m) || video->refresh != REFRESH_ALWAYS) {
        return false;
    }
    int64_t lines_allowed = m->rate / DRAM4116_REFRESHES_A_SECOND / m->video.line - 1;
    lines_allowed -= video->frame_lines % video->cell_height;
    int rows = (int)earlier(lines_allowed / (2 * video->cell_height) + 1,
                            video->frame_lines / video->cell_height);
    int64_t step = common_divisor(common_divisor(video->size, video->stride), video->scroll_step);
    for (int64_t start = 0; start < video->size; start += step) {
        if (lines_allowed < 0 || !reaches_all(m, (uint32_t)start, rows)) {
            return false;
        }
    }
    return true;
}

void refresh_build(machine *m) {
    m->tracks_refresh = m->dram && !beam_suffices(m);
}

/* A line's fetches count as made at its start. */
void refresh_catch_up(machine *m) {
    const board_video *wiring = &board_of(m)->video;
    video_state *video = &m->state.video;
    if (!m->tracks_refresh || !beam_refreshes(m)) {
        return;
    }
    int lines = wiring->refresh == REFRESH_ALWAYS ? wiring->frame_lines
                                                  : wiring->rows * wiring->cell_height;
    for (; video->refreshed < lines; video->refreshed++) {
        ticks time = video->frame_start + video->refreshed * m->video.line;
        if (time > m->state.now) {
            break;
        }
        int row = video->refreshed / wiring->cell_height;
        for (int column = 0; column < fetches_in_a_line(wiring); column++) {
            dram4116_ras(&m->state.dram, video_address(m, video->start, row, column), time);
        }
    }
}

/* A stale row that is refreshed again meanwhile goes stale no sooner than 2 ms from now. */
ticks refresh_due(const machine *m) {
    const dram4116 *bank = &m->state.dram;
    return m->tracks_refresh ? earlier(dram4116_due(bank), m->state.now + bank->retention) : NEVER;
}

void refresh_service(machine *m) {
    refresh_catch_up(m);
    for (int row; (row = dram4116_take_stale_row(&m->state.dram, m->state.now)) >= 0;) {
        notice_stale_row(m, row);
        if (m->parts.decay) {
            video_catch_up(m);
            dram4116_decay(&m->state.dram, row, m->state.ram + m->dram->at, (unsigned)m->dram->at,
                           (size_t)m->dram->size);
            memory_apply_faults(m);
        }
    }
}
