/* The methods that give the terminal its inputs and let time pass. */
#include "board/inspect.h"
#include "hosts/key_text.h"
#include "workbench/rig/key_names.h"
#include "workbench/script/api.h"

#include <string.h>

enum { MOST_KEYS = 16, MOST_PENDING = 64 * 1024 * 1024 };

static const double POLL_PERIOD = 0.001, USUAL_PATIENCE = 10;

static int settled(lua_State *L, test_run *run) {
    rig_settle(run->bench, RIG_QUIET);
    api_insist(L, run);
    return 0;
}

static test_run *queue(lua_State *L, int flags) {
    test_run *run = api_self(L);
    size_t size;
    const char *data = luaL_checklstring(L, 2, &size);
    luaL_argcheck(L, lua_gettop(L) == 2, 3, "one string is sent at a time: join them with ..");
    if (!machine_get_parts(run->m)->board.usart.data.present) {
        luaL_error(L, "this board has no 8251 to send to");
    }
    if (run->bench->pending + (int64_t)size > MOST_PENDING) {
        sandbox_end(L, "passed the limit of 64 MB that wait to be sent");
    }
    rig_feed(run->bench, data, size, flags);
    api_insist(L, run);
    return run;
}

static int feed(lua_State *L) {
    queue(L, 0);
    return 0;
}

static int send_bytes(lua_State *L) {
    return settled(L, queue(L, 0));
}

static int send_damaged(lua_State *L) {
    return settled(L, queue(L, LINE_FRAMING_ERROR));
}

static int send_break(lua_State *L) {
    test_run *run = api_self(L);
    rig_send_break(run->bench, lua_isnoneornil(L, 2) ? RIG_BREAK : api_seconds(L, 2));
    return settled(L, run);
}

static int set_host(lua_State *L) {
    test_run *run = api_self(L);
    api_check_fields(L, 2, (const char *[]){"flow", "late", "baud", "cts", "dsr", NULL});
    bridge *line = session_bridge(run->bench->session);
    bridge_settings settings = bridge_get_settings(line);
    settings.ignore_xoff = !api_boolean_field(L, 2, "flow", !settings.ignore_xoff);
    settings.late_bytes = api_integer_field(L, 2, "late", 0, 1000000, settings.late_bytes);
    settings.baud = (uint32_t)api_integer_field(L, 2, "baud", 0, 1000000, (int)settings.baud);
    bridge_configure(line, &settings);
    line_settings now = machine_line_settings(run->m);
    if (api_boolean_field(L, 2, "cts", now.cts) != now.cts) {
        machine_input(run->m, INPUT_CTS, !now.cts);
    }
    if (api_boolean_field(L, 2, "dsr", now.dsr) != now.dsr) {
        machine_input(run->m, INPUT_DSR, !now.dsr);
    }
    return 0;
}

static int type_text(lua_State *L) {
    test_run *run = api_self(L);
    size_t size;
    const char *text = luaL_checklstring(L, 2, &size);
    luaL_argcheck(L, strlen(text) == size, 2, "write a NUL as <Ctrl-@>");
    failure why;
    if (!key_text_type(session_typist(run->bench->session), text, &why)) {
        return luaL_error(L, "%s", why.message);
    }
    return settled(L, run);
}

static uint8_t key_argument(lua_State *L, int index, const test_run *run) {
    uint8_t key = 0;
    failure why;
    int layout = machine_get_parts(run->m)->board.keyboard;
    if (!key_from_name(layout, luaL_checkstring(L, index), &key, &why)) {
        luaL_error(L, "%s", why.message);
    }
    return key;
}

static int press(lua_State *L) {
    test_run *run = api_self(L);
    uint8_t keys[MOST_KEYS];
    int count = lua_gettop(L) - 1;
    luaL_argcheck(L, count >= 1 && count <= MOST_KEYS, 2, "from 1 to 16 keys expected");
    for (int i = 0; i < count; i++) {
        keys[i] = key_argument(L, i + 2, run);
    }
    rig_press(run->bench, keys, count, RIG_PRESS);
    return settled(L, run);
}

static int key_down(lua_State *L) {
    test_run *run = api_self(L);
    machine_input(run->m, INPUT_KEY_DOWN, key_argument(L, 2, run));
    return 0;
}

static int key_up(lua_State *L) {
    test_run *run = api_self(L);
    machine_input(run->m, INPUT_KEY_UP, key_argument(L, 2, run));
    return 0;
}

static int flip_switches(lua_State *L) {
    machine *m = api_self(L)->m;
    uint16_t switches = machine_get_status(m).switches;
    failure why;
    if (!api_switches(L, 2, &machine_get_parts(m)->board, &switches, &why)) {
        return luaL_error(L, "%s", why.message);
    }
    machine_input(m, INPUT_SWITCHES, switches);
    return 0;
}

static int plug_printer(lua_State *L) {
    rig *bench = api_self(L)->bench;
    if (lua_isnoneornil(L, 2) || lua_isboolean(L, 2)) {
        bool unplugs = lua_isboolean(L, 2) && !lua_toboolean(L, 2);
        rig_plug_printer(bench, unplugs ? 0 : RIG_PRINTER_SPEED, false);
        return 0;
    }
    api_check_fields(L, 2, (const char *[]){"speed", "serial", NULL});
    rig_plug_printer(bench, api_integer_field(L, 2, "speed", 1, 1000000, RIG_PRINTER_SPEED),
                     api_boolean_field(L, 2, "serial", false));
    return 0;
}

static int reset(lua_State *L) {
    machine_input(api_self(L)->m, INPUT_RESET, 0);
    return 0;
}

static int power_cycle(lua_State *L) {
    machine_input(api_self(L)->m, INPUT_POWER_CYCLE, 0);
    return 0;
}

static int poke(lua_State *L) {
    machine *m = api_self(L)->m;
    size_t address = (size_t)api_integer(L, 2, 0, 0xFFFF), size;
    luaL_checktype(L, 3, LUA_TSTRING);
    const char *data = lua_tolstring(L, 3, &size);
    luaL_argcheck(L, address + size <= 0x10000, 3, "past the end of memory");
    for (size_t i = 0; i < size; i++) {
        machine_poke(m, (uint16_t)(address + i), (uint8_t)data[i]);
    }
    return 0;
}

static int wait_seconds(lua_State *L) {
    test_run *run = api_self(L);
    rig_wait(run->bench, api_seconds(L, 2));
    api_insist(L, run);
    return 0;
}

static int settle(lua_State *L) {
    test_run *run = api_self(L);
    double quiet = lua_isnoneornil(L, 2) ? RIG_QUIET : api_seconds(L, 2);
    luaL_argcheck(L, quiet >= POLL_PERIOD, 2, "at least 0.001 seconds expected");
    rig_settle(run->bench, quiet);
    api_insist(L, run);
    return 0;
}

static int wait_until(lua_State *L) {
    test_run *run = api_self(L);
    luaL_checktype(L, 2, LUA_TFUNCTION);
    double patience = lua_isnoneornil(L, 3) ? USUAL_PATIENCE : api_seconds(L, 3);
    for (ticks began = machine_now(run->m);; lua_pop(L, 1)) {
        lua_pushvalue(L, 2);
        lua_pushvalue(L, 1);
        lua_call(L, 1, 1);
        double waited = machine_seconds(run->m, machine_now(run->m) - began);
        if (lua_toboolean(L, -1)) {
            lua_pushnumber(L, waited);
            return 1;
        }
        if (waited >= patience) {
            return luaL_error(L, "the condition did not come true in %f emulated seconds",
                              patience);
        }
        rig_wait(run->bench, POLL_PERIOD);
        api_insist(L, run);
    }
}

const luaL_Reg api_driving[] = {
    {"send", send_bytes},
    {"feed", feed},
    {"send_damaged", send_damaged},
    {"send_break", send_break},
    {"host", set_host},
    {"type", type_text},
    {"press", press},
    {"key_down", key_down},
    {"key_up", key_up},
    {"switch", flip_switches},
    {"printer", plug_printer},
    {"reset", reset},
    {"power_cycle", power_cycle},
    {"poke", poke},
    {"wait", wait_seconds},
    {"settle", settle},
    {"wait_until", wait_until},
    {NULL, NULL},
};
