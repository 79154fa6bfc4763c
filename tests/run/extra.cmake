# It is loaded into a program that was built without the sanitizers.
add_library(loopback_only MODULE run/loopback_only.c)
target_compile_options(loopback_only PRIVATE -fno-sanitize=all)
target_link_options(loopback_only PRIVATE -fno-sanitize=all)
