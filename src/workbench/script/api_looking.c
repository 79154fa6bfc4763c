/* The methods that tell what the terminal shows and what it has done. */
#include "board/inspect.h"
#include "formats/screen_text.h"
#include "workbench/script/api.h"

#include <string.h>

static int push_screen(lua_State *L, bool reverse) {
    test_run *run = api_self_with_video(L);
    rig_screen(run->m, reverse, run->screen);
    lua_pushstring(L, run->screen);
    return 1;
}

static int screen(lua_State *L) {
    return push_screen(L, false);
}

static int reverse(lua_State *L) {
    return push_screen(L, true);
}

static int row_argument(lua_State *L, const machine *m) {
    return api_integer(L, 2, 1, machine_screen_shape(m).rows) - 1;
}

static int column_argument(lua_State *L, const machine *m) {
    return api_integer(L, 3, 1, machine_screen_shape(m).columns) - 1;
}

static int row_text(lua_State *L) {
    const machine *m = api_self_with_video(L)->m;
    char text[SCREEN_ROW_SIZE];
    screen_row_text(m, row_argument(L, m), text);
    lua_pushstring(L, text);
    return 1;
}

static int cell(lua_State *L) {
    const machine *m = api_self_with_video(L)->m;
    int row = row_argument(L, m);
    screen_cell shown = machine_screen_cell(m, row, column_argument(L, m));
    lua_pushinteger(L, shown.code);
    lua_pushboolean(L, shown.reverse);
    return 2;
}

static int cursor(lua_State *L) {
    int row, column;
    if (!machine_screen_cursor(api_self_with_video(L)->m, &row, &column)) {
        lua_pushnil(L);
        return 1;
    }
    lua_pushinteger(L, row + 1);
    lua_pushinteger(L, column + 1);
    return 2;
}

static int dots(lua_State *L) {
    const machine *m = api_self_with_video(L)->m;
    screen_shape shape = machine_screen_shape(m);
    int width = shape.width / shape.columns, height = shape.height / shape.rows;
    int top = row_argument(L, m) * height, left = column_argument(L, m) * width;
    uint8_t line[BOARD_MAX_COLUMNS * BOARD_MAX_CELL];
    char text[BOARD_MAX_CELL * (BOARD_MAX_CELL + 1)], *end = text;
    for (int y = 0; y < height; y++) {
        machine_screen_dots(m, top + y, 1, line);
        for (int x = 0; x < width; x++) {
            *end++ = line[left + x] ? '#' : '.';
        }
        *end++ = '\n';
    }
    lua_pushlstring(L, text, (size_t)(end - text) - 1);
    return 1;
}

static int size(lua_State *L) {
    screen_shape shape = machine_screen_shape(api_self(L)->m);
    lua_pushinteger(L, shape.rows);
    lua_pushinteger(L, shape.columns);
    return 2;
}

static int now(lua_State *L) {
    const machine *m = api_self(L)->m;
    lua_pushnumber(L, machine_seconds(m, machine_now(m)));
    return 1;
}

static int t_states(lua_State *L) {
    lua_pushinteger(L, machine_t_states(api_self(L)->m));
    return 1;
}

static int ready(lua_State *L) {
    lua_pushboolean(L, machine_get_status(api_self(L)->m).ready);
    return 1;
}

static int pending(lua_State *L) {
    lua_pushinteger(L, api_self(L)->bench->pending);
    return 1;
}

static void set_number(lua_State *L, const char *name, double value) {
    if (value == (double)(lua_Integer)value) {
        lua_pushinteger(L, (lua_Integer)value);
    } else {
        lua_pushnumber(L, value);
    }
    lua_setfield(L, -2, name);
}

static void set_boolean(lua_State *L, const char *name, bool value) {
    lua_pushboolean(L, value);
    lua_setfield(L, -2, name);
}

static int line(lua_State *L) {
    static const char *const parities[] = {"none", "odd", "even"};
    line_settings settings = machine_line_settings(api_self(L)->m);
    lua_newtable(L);
    set_number(L, "tx_baud", settings.tx_baud);
    set_number(L, "rx_baud", settings.rx_baud);
    set_number(L, "data_bits", settings.data_bits);
    set_number(L, "stop_bits", settings.stop_halves / 2.0);
    set_boolean(L, "dtr", settings.dtr);
    set_boolean(L, "rts", settings.rts);
    lua_pushstring(L, parities[settings.parity]);
    lua_setfield(L, -2, "parity");
    return 1;
}

static int peek(lua_State *L) {
    const machine *m = api_self(L)->m;
    int address = api_integer(L, 2, 0, 0xFFFF);
    int count = lua_isnoneornil(L, 3) ? 1 : api_integer(L, 3, 0, 0x10000 - address);
    luaL_Buffer memory;
    luaL_buffinit(L, &memory);
    for (int i = 0; i < count; i++) {
        luaL_addchar(&memory, (char)machine_peek(m, (uint16_t)(address + i)));
    }
    luaL_pushresult(&memory);
    return 1;
}

static int signal_level(lua_State *L) {
    machine *m = api_self(L)->m;
    lua_pushboolean(L, machine_signal(m, api_signal(L, 2, m)));
    return 1;
}

static int busy(lua_State *L) {
    test_run *run = api_self(L);
    luaL_checktype(L, 2, LUA_TFUNCTION);
    int64_t before = cpu_watch_busy(&run->cpu);
    lua_pushvalue(L, 2);
    lua_pushvalue(L, 1);
    lua_call(L, 1, 0);
    lua_pushinteger(L, cpu_watch_busy(&run->cpu) - before);
    return 1;
}

/* ---- Logs ---- */

static int push_bytes_and_times(lua_State *L, event_kind kind) {
    const rig *bench = api_self(L)->bench;
    api_push_logged(L, bench, kind);
    lua_newtable(L);
    lua_Integer count = 0;
    for (size_t i = 0; i < bench->log_count; i++) {
        if (bench->log[i].kind == kind) {
            lua_pushnumber(L, machine_seconds(bench->m, bench->log[i].time));
            lua_rawseti(L, -2, ++count);
        }
    }
    return 2;
}

static int sent(lua_State *L) {
    return push_bytes_and_times(L, EVENT_SENT);
}

static int printed(lua_State *L) {
    return push_bytes_and_times(L, EVENT_PRINTED);
}

static int push_pulses(lua_State *L, event_kind kind) {
    const rig *bench = api_self(L)->bench;
    size_t next = 0;
    double at, length;
    lua_newtable(L);
    for (lua_Integer count = 1; rig_next_pulse(bench, kind, &next, &at, &length); count++) {
        lua_newtable(L);
        set_number(L, "at", at);
        if (length >= 0) {
            set_number(L, "length", length);
        }
        lua_rawseti(L, -2, count);
    }
    return 1;
}

static int bells(lua_State *L) {
    return push_pulses(L, EVENT_BELL);
}

static int breaks(lua_State *L) {
    return push_pulses(L, EVENT_SENT_BREAK);
}

static int notices(lua_State *L) {
    const char *text = api_self(L)->bench->notices;
    lua_newtable(L);
    for (lua_Integer count = 1; text && *text; count++) {
        size_t length = strcspn(text, "\n");
        lua_pushlstring(L, text, length);
        lua_rawseti(L, -2, count);
        text += length + 1;
    }
    return 1;
}

static int watch(lua_State *L) {
    test_run *run = api_self(L);
    rig_watch(run->bench, api_signal(L, 2, run->m));
    return 0;
}

static int edges(lua_State *L) {
    const rig *bench = api_self(L)->bench;
    int signal = api_signal(L, 2, bench->m);
    luaL_argcheck(L, bench->watched[signal], 2, "call t:watch() on it first");
    lua_newtable(L);
    lua_Integer count = 0;
    for (const rig_entry *entry = bench->log; entry != bench->log + bench->log_count; entry++) {
        if (entry->kind == EVENT_SIGNAL && entry->signal == signal) {
            lua_createtable(L, 0, 2);
            set_number(L, "at", machine_seconds(bench->m, entry->time));
            set_boolean(L, "level", entry->value);
            lua_rawseti(L, -2, ++count);
        }
    }
    return 1;
}

static int forget(lua_State *L) {
    rig_forget(api_self(L)->bench);
    return 0;
}

const luaL_Reg api_looking[] = {
    {"screen", screen},     {"reverse", reverse},     {"row", row_text},    {"cell", cell},
    {"cursor", cursor},     {"dots", dots},           {"size", size},       {"now", now},
    {"t_states", t_states}, {"ready", ready},         {"pending", pending}, {"line", line},
    {"peek", peek},         {"signal", signal_level}, {"busy", busy},       {"sent", sent},
    {"printed", printed},   {"bells", bells},         {"breaks", breaks},   {"notices", notices},
    {"watch", watch},       {"edges", edges},         {"forget", forget},   {NULL, NULL},
};
