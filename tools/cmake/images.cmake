# The two 2716 images and the firmware's map, made from source by a tool that is built first.
pkg_check_modules(ZLIB REQUIRED IMPORTED_TARGET zlib)
vdt40c_sources(assembler_sources workbench/assembler)
add_executable(
  make-image
  src/cli/bootstrap/main.c ${assembler_sources} src/workbench/opcodes.c
  src/workbench/font_compiler.c src/workbench/source_map.c src/workbench/source_map_file.c
  src/formats/files.c src/formats/text.c src/board/failure.c)
target_link_libraries(make-image PRIVATE PkgConfig::ZLIB)
vdt40c_warnings(make-image)

set(images ${PROJECT_BINARY_DIR}/roms/vdt40c)
file(MAKE_DIRECTORY ${images})

# The source's path is relative, so that the map is the same wherever it is built.
file(GLOB firmware_sources CONFIGURE_DEPENDS roms/vdt40c/firmware/*)
add_custom_command(
  OUTPUT ${images}/firmware.bin ${images}/firmware.map
  COMMAND make-image firmware roms/vdt40c/firmware/main.asm ${images}/firmware.bin
          ${images}/firmware.map
  DEPENDS make-image ${firmware_sources}
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  VERBATIM)
vdt40c_embed(vdt40c/firmware.bin ${images}/firmware.bin)
vdt40c_embed(vdt40c/firmware.map ${images}/firmware.map)

add_custom_command(
  OUTPUT ${images}/chargen.bin
  COMMAND make-image font roms/vdt40c/font.txt ${images}/chargen.bin
  DEPENDS make-image ${PROJECT_SOURCE_DIR}/roms/vdt40c/font.txt
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  VERBATIM)
vdt40c_embed(vdt40c/chargen.bin ${images}/chargen.bin)
