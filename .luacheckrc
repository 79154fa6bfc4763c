-- What `vdt40c test` gives a script, and what it leaves out: docs/lua-api.md.
std = "lua54"
read_globals = { "test", "read_file", "random_bytes" }
not_globals = { "io", "os", "debug", "package", "dofile", "loadfile" }
max_line_length = 100
exclude_files = { "build*/" }
