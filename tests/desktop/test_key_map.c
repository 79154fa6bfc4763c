#include "support/testing.h"

#include "board/keys.h"
#include "desktop/key_map.h"

static key_meaning press(SDL_Scancode position, SDL_Keycode key, int modifiers) {
    return key_map((SDL_Keysym){.scancode = position, .sym = key, .mod = modifiers}, false);
}

static int code_of(key_meaning key) {
    return key.action == ACTION_CODE && key.mute_text ? key.code : -1;
}

static void control_goes_by_the_layouts_letter(void **state) {
    assert_int_equal(code_of(press(SDL_SCANCODE_Y, 'z', KMOD_LCTRL)), 0x1A);
    assert_int_equal(code_of(press(SDL_SCANCODE_SEMICOLON, 'm', KMOD_RCTRL | KMOD_CAPS)), 0x0D);
    assert_int_equal(code_of(press(SDL_SCANCODE_BACKSLASH, '\\', KMOD_LCTRL)), 0x1C);
}

static void control_goes_by_position_where_the_letter_is_not_ascii(void **state) {
    assert_int_equal(code_of(press(SDL_SCANCODE_C, 0x441, KMOD_LCTRL)), 0x03);
    assert_int_equal(code_of(press(SDL_SCANCODE_RIGHTBRACKET, 0xEE, KMOD_LCTRL)), 0x1D);
    assert_int_equal(code_of(press(SDL_SCANCODE_2, 0xE9, KMOD_LCTRL)), 0x00);
}

static void alt_gr_makes_no_control_code(void **state) {
    const int forms[] = {KMOD_LCTRL | KMOD_RALT, KMOD_LCTRL | KMOD_LALT, KMOD_RALT, KMOD_MODE};
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        key_meaning key = press(SDL_SCANCODE_Q, 'q', forms[i]);
        assert_int_equal(key.action, ACTION_NONE);
        assert_false(key.mute_text || key.meta);
    }
}

static void backspace_is_a_choice(void **state) {
    SDL_Keysym key = {.scancode = SDL_SCANCODE_BACKSPACE, .sym = SDLK_BACKSPACE};
    assert_int_equal(code_of(key_map(key, false)), 0x7F);
    assert_int_equal(code_of(key_map(key, true)), 0x08);
    key.mod = KMOD_LCTRL;
    assert_int_equal(code_of(key_map(key, false)), 0x08);
    assert_int_equal(code_of(key_map(key, true)), 0x7F);
}

static void the_keypad_follows_num_lock(void **state) {
    assert_int_equal(code_of(press(SDL_SCANCODE_KP_8, SDLK_KP_8, 0)), KEY_UP);
    key_meaning digit = press(SDL_SCANCODE_KP_8, SDLK_KP_8, KMOD_NUM);
    assert_int_equal(digit.action, ACTION_NONE);
    assert_false(digit.mute_text);
}

static void the_desktops_own_chords_type_nothing(void **state) {
    key_meaning keys[] = {press(SDL_SCANCODE_TAB, SDLK_TAB, KMOD_LALT),
                          press(SDL_SCANCODE_D, 'd', KMOD_LGUI)};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        assert_int_equal(keys[i].action, ACTION_NONE);
        assert_true(keys[i].mute_text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(control_goes_by_the_layouts_letter),
        cmocka_unit_test(control_goes_by_position_where_the_letter_is_not_ascii),
        cmocka_unit_test(alt_gr_makes_no_control_code),
        cmocka_unit_test(backspace_is_a_choice),
        cmocka_unit_test(the_keypad_follows_num_lock),
        cmocka_unit_test(the_desktops_own_chords_type_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
