# The product: a static library for each layer of docs/architecture.md, and the program.
pkg_check_modules(CORE REQUIRED IMPORTED_TARGET inih libpng libzip libcjson zlib libxxhash libmd)
pkg_check_modules(HOSTS REQUIRED IMPORTED_TARGET libserialport libtelnet)
pkg_check_modules(WORKBENCH REQUIRED IMPORTED_TARGET libedit)
pkg_search_module(LUA REQUIRED IMPORTED_TARGET lua5.4 lua-5.4 lua54 lua>=5.4)
pkg_check_modules(SDL REQUIRED IMPORTED_TARGET sdl2)

file(GLOB_RECURSE rom_files CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/roms
     roms/*.ini roms/*.lua roms/*.asm)
foreach(name IN LISTS rom_files)
  vdt40c_embed(${name} ${PROJECT_SOURCE_DIR}/roms/${name})
endforeach()
get_property(embedded GLOBAL PROPERTY VDT40C_EMBEDDED)
get_property(embedded_paths GLOBAL PROPERTY VDT40C_EMBEDDED_PATHS)
file(GENERATE OUTPUT builtin_files.txt CONTENT "${embedded}")
add_custom_command(
  OUTPUT builtin_files.c
  COMMAND ${CMAKE_COMMAND} -DLIST=builtin_files.txt -DOUTPUT=builtin_files.c -P
          ${PROJECT_SOURCE_DIR}/tools/cmake/embed.cmake
  DEPENDS ${embedded_paths} ${PROJECT_BINARY_DIR}/builtin_files.txt tools/cmake/embed.cmake
  VERBATIM)

function(vdt40c_layer name)
  cmake_parse_arguments(LAYER "" "" "FOLDERS;NEEDS" ${ARGN})
  vdt40c_sources(sources ${LAYER_FOLDERS})
  list(FILTER sources EXCLUDE REGEX "/main\\.c$")
  add_library(${name} STATIC ${sources})
  target_link_libraries(${name} PUBLIC ${LAYER_NEEDS})
  vdt40c_warnings(${name})
endfunction()

vdt40c_layer(core FOLDERS chips board formats NEEDS PkgConfig::CORE m)
target_sources(core PRIVATE builtin_files.c)
vdt40c_layer(hosts FOLDERS hosts NEEDS core PkgConfig::HOSTS)
vdt40c_layer(workbench FOLDERS workbench NEEDS hosts PkgConfig::WORKBENCH PkgConfig::LUA)
vdt40c_layer(desktop FOLDERS desktop NEEDS workbench PkgConfig::SDL)
vdt40c_layer(cli FOLDERS cli NEEDS desktop)

add_executable(vdt40c src/cli/main.c)
target_link_libraries(vdt40c PRIVATE cli)
vdt40c_warnings(vdt40c)
