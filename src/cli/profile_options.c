#include "cli/profile_options.h"

#include "workbench/compose.h"

bool profile_options_open(profile_options *options, const machine_parts *parts,
                          const char *rom_path, failure *why) {
    if (!options->coverage_path && !options->profile_path) {
        return true;
    }
    if (!source_map_find(rom_path, parts->rom, parts->rom_size, &options->map, why) &&
        options->coverage_path) {
        return failed(why, "--coverage needs source lines: %s", why->message);
    }
    options->counts = profile_new();
    return options->counts || failed(why, "not enough memory for a profile");
}

bool profile_options_save(const profile_options *options, const machine_parts *parts,
                          failure *why) {
    profiled_program program = {options->counts, &options->map, parts->rom};
    return (!options->coverage_path ||
            compose_file(options->coverage_path, coverage_write, &program, why)) &&
           (!options->profile_path ||
            compose_file(options->profile_path, profile_write, &program, why));
}

void profile_options_close(profile_options *options) {
    profile_free(options->counts);
    source_map_free(&options->map);
}
