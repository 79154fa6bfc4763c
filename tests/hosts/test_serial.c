/* The serial host on a pseudo-terminal: through libserialport by the shim, and through termios. */
#include "cli/port_list.h"
#include "formats/files.h"
#include "hosts/adapter_shim.h"
#include "hosts/flow_judge.h"
#include "hosts/rig.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

static const char *device(void) {
    return scratch_path("usb-adapter-if00");
}

static struct termios modes_of(int master) {
    struct termios modes;
    assert_int_equal(tcgetattr(master, &modes), 0);
    return modes;
}

static speed_t speed_of(int master) {
    struct termios modes = modes_of(master);
    return cfgetospeed(&modes);
}

/* Left as another program might leave it. Returns the far end. */
static int plug_in(void) {
    int master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    assert_true(master >= 0 && grantpt(master) == 0 && unlockpt(master) == 0);
    struct termios modes = modes_of(master);
    modes.c_cflag |= CRTSCTS;
    modes.c_iflag |= IXON | IXOFF | IGNPAR | IGNBRK | ISTRIP;
    cfsetspeed(&modes, B38400);
    assert_int_equal(tcsetattr(master, TCSANOW, &modes), 0);
    unlink(device());
    assert_int_equal(symlink(ptsname(master), device()), 0);
    return master;
}

static void begin_with(rig *r, int master, bool by_library, const host_settings *settings) {
    failure why;
    adapter = (adapter_state){.active = by_library};
    rig_begin(r, opened(serial_host_open(device(), settings, &why), &why), NULL);
    r->peer = master;
    assert_int_equal(adapter.look_ups, by_library);
    rig_run(r, 0.1);
}

static void begin(rig *r) {
    begin_with(r, plug_in(), true, &usual_settings);
}

static void the_port_follows_the_switches(void **state) {
    static const struct {
        const char *name;
        speed_t code;
    } speeds[] = {{"4800", B4800}, {"2400", B2400}, {"1800", B1800}, {"1200", B1200},
                  {"600", B600},   {"300", B300},   {"200", B200},   {"150", B150},
                  {"110", B110},   {"75", B75},     {"50", B50},     {"9600", B9600}};
    for (int by_library = 0; by_library < 2; by_library++) {
        rig r;
        begin_with(&r, plug_in(), by_library, &usual_settings);
        assert_int_equal(r.messages.size, 0);
        for (size_t i = 0; i < sizeof speeds / sizeof *speeds; i++) {
            rig_switch(&r, "rx-baud", speeds[i].name);
            rig_switch(&r, "tx-baud", speeds[i].name);
            struct termios modes = modes_of(r.peer);
            assert_int_equal(cfgetospeed(&modes), speeds[i].code);
            assert_int_equal(modes.c_cflag & (CSIZE | PARENB | CRTSCTS | CSTOPB),
                             CS8 | (speeds[i].code <= B110 ? CSTOPB : 0));
            assert_int_equal(modes.c_iflag, PARMRK | INPCK);
            assert_int_equal(queue_has(&r.messages, "below 300"), i >= 6);
        }
        assert_true(queue_has(&r.messages, "sends at 9600 baud and receives at 4800"));
        assert_true(queue_has(&r.messages, "the wire runs at 4800"));
        rig_end(&r);
    }
}

static void parity_goes_out_as_the_terminal_made_it(void **state) {
    static const char *const parities[] = {"space", "mark", "even", "odd"};
    rig r;
    begin(&r);
    for (size_t i = 0; i < 4; i++) {
        rig_switch(&r, "parity", parities[i]);
        rig_type(&r, "ac");
        RIG_UNTIL(&r, r.heard.size == 2 * i + 2);
    }
    assert_queue_text(&r.heard, "\x61\x63\xE1\xE3\xE1\x63\x61\xE3");
    rig_end(&r);
}

static void every_byte_comes_in_as_it_is(void **state) {
    rig r;
    begin(&r);
    rig_switch(&r, "test", "on");
    write_text(r.peer, "a\x11\x13\xFF\r\xE2\x03");
    RIG_UNTIL(&r, rig_shows(&r, "a␑␓␡␍b␃\n"));
    assert_int_equal(machine_get_status(r.m).bells, 0);
    rig_end(&r);
}

/* A pseudo-terminal has no line errors; with PARMRK off, it passes a driver's marks unchanged. */
static void breaks_and_framing_errors_reach_the_8251(void **state) {
    rig r;
    begin(&r);
    struct termios modes = modes_of(r.peer);
    modes.c_iflag = 0;
    tcsetattr(r.peer, TCSANOW, &modes);
    assert_int_equal(write(r.peer, "a\xFF\0\0b", 5), 5);
    RIG_UNTIL(&r, rig_shows(&r, "a␡b"));
    rig_run(&r, 0.5);
    assert_int_equal(write(r.peer, "\xFF\0xc", 4), 4);
    RIG_UNTIL(&r, rig_shows(&r, "a␡b␡c"));
    assert_int_equal(machine_get_status(r.m).bells, 2);
    rig_end(&r);
}

static void break_goes_out_in_its_turn_and_is_never_left_on(void **state) {
    rig r;
    begin(&r);
    adapter.output_waiting = 1;
    rig_type(&r, "<Break><Wait:0.5>x");
    rig_run(&r, 1);
    assert_int_equal(adapter.breaks, 0);
    adapter.output_waiting = 0;
    RIG_UNTIL(&r, r.heard.size > 0);
    assert_queue_text(&r.heard, "x");
    assert_true(adapter.breaks == 1 && !adapter.breaking);
    rig_type(&r, "<Break>");
    RIG_UNTIL(&r, adapter.breaking);
    rig_end(&r);
    assert_false(adapter.breaking);
}

static void modem_lines_follow_the_8251_and_can_be_wired(void **state) {
    rig r;
    host_settings wired = usual_settings;
    wired.wire_modem_lines = true;
    begin_with(&r, plug_in(), true, &wired);
    line_settings line = machine_line_settings(r.m);
    assert_true(line.rts && !line.cts && !line.dsr);
    assert_int_equal(adapter.modem_lines, TIOCM_RTS | (line.dtr ? TIOCM_DTR : 0));
    rig_type(&r, "<Ctrl-S>");
    rig_run(&r, 3);
    assert_int_equal(r.sent.size, 0);
    adapter.modem_lines |= TIOCM_CTS | TIOCM_DSR;
    RIG_UNTIL(&r, queue_has(&r.heard, "\x13"));
    assert_true(machine_line_settings(r.m).dsr);
    assert_false(bridge_get_status(session_bridge(r.s))->held);
    machine_input(r.m, INPUT_RESET, 0);
    rig_run(&r, 0.1);
    assert_int_equal(adapter.modem_lines & (TIOCM_RTS | TIOCM_DTR), 0);
    rig_end(&r);
}

static void a_full_output_queue_loses_nothing_and_blocks_nothing(void **state) {
    rig r;
    int master = plug_in(), slave = open(device(), O_RDWR | O_NOCTTY);
    begin_with(&r, master, true, &usual_settings);
    assert_int_equal(tcflow(slave, TCOOFF), 0);
    rig_type(&r, "kept");
    rig_run(&r, 1);
    assert_int_equal(bridge_get_status(session_bridge(r.s))->unsent, 4);
    assert_int_equal(session_get_status(r.s).host_state, HOST_CONNECTED);
    tcflow(slave, TCOON);
    RIG_UNTIL(&r, queue_has(&r.heard, "kept"));

    tcflow(slave, TCOOFF);
    adapter.output_waiting = 4096;
    rig_type(&r, "never");
    rig_run(&r, 1);
    rig_end(&r);
    close(slave);
}

static void it_outlives_an_unplugging(void **state) {
    rig r;
    begin(&r);
    rig_switch(&r, "rx-baud", "1200");
    write_text(r.peer, "\033[\033Y7 \n");
    RIG_UNTIL(&r, queue_count(&r.heard, CODE_XOFF) == 1);
    close(r.peer);
    r.peer = -1;
    unlink(device());
    RIG_UNTIL(&r, queue_has(&r.messages, "disconnected"));
    assert_int_equal(bridge_watch(session_bridge(r.s)).fd, -1);
    rig_type(&r, "<Start>lost");
    rig_run(&r, 1);

    int decoy = posix_openpt(O_RDWR | O_NOCTTY); /* so that it comes back under another name */
    int master = plug_in();
    RIG_UNTIL(&r, queue_has(&r.messages, "connected again"));
    r.peer = master;
    assert_int_equal(speed_of(r.peer), B1200);
    write_text(r.peer, "back");
    rig_type(&r, "new");
    RIG_UNTIL(&r, rig_shows(&r, "back") && r.heard.size >= 5);
    assert_queue_text(&r.heard, "\x13\x11new");
    close(decoy);
    rig_end(&r);
}

static void a_pseudo_terminals_number_is_not_followed_to_its_next_owner(void **state) {
    rig r;
    failure why;
    int master = plug_in();
    adapter = (adapter_state){0};
    rig_begin(&r, opened(serial_host_open(ptsname(master), &usual_settings, &why), &why), NULL);
    close(master);
    RIG_UNTIL(&r, queue_has(&r.messages, "disconnected"));
    r.peer = plug_in();
    session_host(r.s)->methods->tend(session_host(r.s), host_clock() + 1);
    assert_int_equal(session_get_status(r.s).host_state, HOST_ENDED);
    assert_int_equal(speed_of(r.peer), B38400);
    rig_end(&r);
}

static void it_is_locked_and_then_restored(void **state) {
    for (int by_library = 0; by_library < 2; by_library++) {
        rig r;
        failure why;
        int master = plug_in();
        struct termios before = modes_of(master);
        begin_with(&r, dup(master), by_library, &usual_settings);
        assert_null(serial_host_open(device(), &usual_settings, &why));
        assert_contains(why.message, "busy");
        assert_int_equal(speed_of(master), B9600);
        rig_end(&r);
        struct termios after = modes_of(master);
        assert_true(after.c_iflag == before.c_iflag && after.c_oflag == before.c_oflag &&
                    after.c_cflag == before.c_cflag && after.c_lflag == before.c_lflag);
        host_close(opened(serial_host_open(device(), &usual_settings, &why), &why));
        close(master);
    }
}

static void no_permission_names_the_group(void **state) {
    int master = plug_in(), status;
    const char *path = ptsname(master);
    assert_int_equal(chmod(path, 0), 0);
    pid_t child = fork();
    if (child == 0) {
        failure why;
        bool is_refused =
            (getuid() != 0 || setuid(65534) == 0) && !serial_host_open(path, &usual_settings, &why);
        _exit(is_refused && strstr(why.message, "join the group ") ? 0 : 1);
    }
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
    close(master);
}

static void a_host_that_ignores_xoff_loses_nothing(void **state) {
    rig r;
    queue storm = storm_of(bulk_size());
    begin(&r);
    rig_receive_storm(&r, &storm);
    RIG_UNTIL(&r, r.heard.size == r.sent.size);
    queue_free(&storm);
    rig_end(&r);
}

static void an_adapter_is_listed_with_its_names(void **state) {
    static const char *const files[][2] = {
        {"busnum", "1\n"},           {"devnum", "7\n"},  {"idVendor", "0403\n"},
        {"idProduct", "6001\n"},     {"serial", "A1\n"}, {"manufacturer", "FTDI\n"},
        {"product", "UART\033[m\n"},
    };
    failure why;
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        assert_true(file_write(scratch_path(files[i][0]), files[i][1], strlen(files[i][1]), &why));
    }
    int master = plug_in();
    adapter = (adapter_state){.active = true, .sysfs = scratch_path(".")};
    struct sp_port *port;
    assert_int_equal(sp_get_port_by_name(ptsname(master), &port), SP_OK);
    char text[1024] = "";
    FILE *out = fmemopen(text, sizeof text, "w");
    port_list_describe(out, port, adapter.sysfs);
    fclose(out);
    assert_contains(text, "  USB 0403:6001 FTDI UART␛[m, serial number A1\n    /");
    assert_contains(text, "/usb-adapter-if00\n");
    sp_free_port(port);
    close(master);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_port_follows_the_switches),
        cmocka_unit_test(parity_goes_out_as_the_terminal_made_it),
        cmocka_unit_test(every_byte_comes_in_as_it_is),
        cmocka_unit_test(breaks_and_framing_errors_reach_the_8251),
        cmocka_unit_test(break_goes_out_in_its_turn_and_is_never_left_on),
        cmocka_unit_test(modem_lines_follow_the_8251_and_can_be_wired),
        cmocka_unit_test(a_full_output_queue_loses_nothing_and_blocks_nothing),
        cmocka_unit_test(it_outlives_an_unplugging),
        cmocka_unit_test(a_pseudo_terminals_number_is_not_followed_to_its_next_owner),
        cmocka_unit_test(it_is_locked_and_then_restored),
        cmocka_unit_test(no_permission_names_the_group),
        cmocka_unit_test(a_host_that_ignores_xoff_loses_nothing),
        cmocka_unit_test(an_adapter_is_listed_with_its_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
