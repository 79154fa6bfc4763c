/* Programs, and the pseudo-terminal behind a link. */
#include "formats/files.h"
#include "hosts/rig.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static void begin_script(rig *r, const char *script, const host_settings *settings) {
    failure why;
    char *command[] = {"sh", "-c", (char *)script, (char *)scratch_path("file"), NULL};
    rig_begin(r, opened(program_host_open(command, settings, &why), &why), NULL);
}

static bool has_ended(const rig *r) {
    return session_host(r->s)->state == HOST_ENDED && session_get_status(r->s).waiting == 0;
}

static void a_program_knows_its_terminal(void **state) {
    rig r;
    setenv("COLUMNS", "200", 1);
    begin_script(&r, "echo $TERM $(stty size) $(tput cols) $(stty speed); read a; stty speed",
                 &usual_settings);
    RIG_UNTIL(&r, rig_shows(&r, "vdt40c 24 80 80 9600"));
    rig_switch(&r, "rx-baud", "1800");
    rig_type(&r, "<Return>");
    RIG_UNTIL(&r, rig_shows(&r, "\n1800\n") && has_ended(&r));
    rig_end(&r);
}

static void a_program_gets_keys_without_parity_or_flow_control(void **state) {
    rig r;
    failure why;
    queue storm = storm_of(bulk_size());
    assert_true(file_write(scratch_path("file"), queue_front(&storm), storm.size, &why));
    begin_script(&r, "stty raw -echo; cat $0; head -c 3 | od -An -tx1", &usual_settings);
    rig_receive_storm(&r, &storm);
    rig_switch(&r, "parity", "mark");
    rig_type(&r, "a<Ctrl-S>b");
    RIG_UNTIL(&r, has_ended(&r) && rig_shows(&r, " 61 13 62"));
    queue_free(&storm);
    rig_end(&r);
}

static void ctrl_s_and_ctrl_c_act_at_once(void **state) {
    rig r;
    begin_script(&r, "trap 'echo stopped; exit' INT; yes flood", &usual_settings);
    RIG_UNTIL(&r, r.printed.size > 2000);
    rig_type(&r, "<Ctrl-S>");
    RIG_UNTIL(&r, session_get_status(r.s).waiting == 0 && !session_get_status(r.s).receiving);
    assert_true(session_get_status(r.s).held_seconds == 0);
    size_t before = r.printed.size;
    rig_type(&r, "<Ctrl-C>");
    RIG_UNTIL(&r, has_ended(&r) && rig_shows(&r, "stopped"));
    assert_true(r.printed.size - before < 4000);
    rig_end(&r);
}

static void break_interrupts_a_program(void **state) {
    rig r;
    begin_script(&r, "trap 'echo broken; exit' INT; echo ready; read a", &usual_settings);
    RIG_UNTIL(&r, rig_shows(&r, "ready"));
    rig_type(&r, "<Break>");
    RIG_UNTIL(&r, rig_shows(&r, "broken"));
    rig_end(&r);
}

static void the_filter_keeps_colours_from_holding_the_screen(void **state) {
    const char *script = "printf '\\033[1;34mblue\\033[0m\\n'; seq 60";
    rig r;
    begin_script(&r, script, &usual_settings);
    RIG_UNTIL(&r, rig_shows(&r, "\n60\n"));
    assert_int_equal(r.sent.size, 0);
    rig_end(&r);

    host_settings unfiltered = usual_settings;
    unfiltered.unfiltered = true;
    begin_script(&r, script, &unfiltered);
    RIG_UNTIL(&r, session_get_status(r.s).held_seconds > 1);
    assert_true(rig_shows(&r, "1;34mblue"));
    rig_end(&r);
}

static void a_link_serves_one_program_after_another(void **state) {
    rig r;
    failure why;
    const char *link = scratch_path("link");
    assert_int_equal(symlink("/dev/pts/999999", link), 0);
    rig_begin(&r, opened(pty_host_open(link, &usual_settings, &why), &why), NULL);
    assert_null(pty_host_open(link, &usual_settings, &why));
    assert_contains(why.message, "exists");

    rig_type(&r, "early");
    rig_run(&r, 0.5);
    r.peer = open(link, O_RDWR | O_NOCTTY);
    queue storm = storm_of(bulk_size());
    rig_receive_storm(&r, &storm);
    assert_queue_text(&r.heard, "early");
    close(r.peer);
    r.peer = -1;
    RIG_UNTIL(&r, session_get_status(r.s).host_state == HOST_WAITING);
    assert_int_equal(bridge_watch(session_bridge(r.s)).fd, -1);
    rig_type(&r, "stale");
    rig_run(&r, 0.5);

    r.peer = open(link, O_RDWR | O_NOCTTY);
    write_text(r.peer, "\033[second");
    rig_type(&r, "fresh");
    RIG_UNTIL(&r, queue_has(&r.printed, "\033[second") && queue_has(&r.heard, "earlyfresh"));
    queue_free(&storm);
    rig_end(&r);
    assert_int_equal(lstat(link, &(struct stat){0}), -1);
}

static void a_program_that_only_read_the_link_was_its_host(void **state) {
    rig r;
    failure why;
    host_settings once = usual_settings;
    once.once = true;
    const char *link = scratch_path("link");
    rig_begin(&r, opened(pty_host_open(link, &once, &why), &why), NULL);
    r.peer = open(link, O_RDWR | O_NOCTTY);
    rig_type(&r, "keys");
    RIG_UNTIL(&r, queue_has(&r.heard, "keys"));
    close(r.peer);
    r.peer = -1;
    RIG_UNTIL(&r, session_get_status(r.s).host_state == HOST_ENDED);
    rig_end(&r);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_program_knows_its_terminal),
        cmocka_unit_test(a_program_gets_keys_without_parity_or_flow_control),
        cmocka_unit_test(ctrl_s_and_ctrl_c_act_at_once),
        cmocka_unit_test(break_interrupts_a_program),
        cmocka_unit_test(the_filter_keeps_colours_from_holding_the_screen),
        cmocka_unit_test(a_link_serves_one_program_after_another),
        cmocka_unit_test(a_program_that_only_read_the_link_was_its_host),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
