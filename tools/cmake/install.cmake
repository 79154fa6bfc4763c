# The shared library, the manual page, the completion, the install and the Debian package.
set(package ${PROJECT_SOURCE_DIR}/tools/package)

vdt40c_sources(library_sources library)
add_library(library SHARED ${library_sources})
target_link_libraries(library PRIVATE hosts)
target_link_options(library PRIVATE LINKER:--as-needed
                    LINKER:--version-script=${package}/library.map)
set_target_properties(library PROPERTIES OUTPUT_NAME vdt40c VERSION ${PROJECT_VERSION} SOVERSION 0
                                         LINK_DEPENDS ${package}/library.map)
vdt40c_warnings(library)

file(GLOB subcommands CONFIGURE_DEPENDS src/cli/command_*.c)
list(TRANSFORM subcommands REPLACE ".*command_(.+)\\.c" "\\1")
list(REMOVE_ITEM subcommands run)
add_custom_command(
  OUTPUT vdt40c.1
  COMMAND bash ${package}/make-man.sh $<TARGET_FILE:vdt40c> ${PROJECT_SOURCE_DIR}/docs/vdt40c.1.in
          vdt40c.1 ${subcommands}
  DEPENDS vdt40c ${package}/make-man.sh ${PROJECT_SOURCE_DIR}/docs/vdt40c.1.in
  VERBATIM)
add_custom_target(man ALL DEPENDS vdt40c.1)

file(GLOB boards CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/roms roms/*/board.ini)
list(TRANSFORM boards REPLACE "/board.ini" "")
list(JOIN boards " " BOARDS)
list(JOIN subcommands " " COMMANDS)
configure_file(${package}/completion.sh completion/vdt40c @ONLY)

# The prefix is known only at install time. Outside /usr, programs are told where the library is.
file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" pc_to_prefix ${pc_to_prefix})
file(RELATIVE_PATH prefix_to_include ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set(run_path "")
configure_file(${package}/vdt40c.pc.in pkgconfig/system/vdt40c.pc @ONLY)
set(run_path " -Wl,-rpath,\${libdir}")
configure_file(${package}/vdt40c.pc.in pkgconfig/elsewhere/vdt40c.pc @ONLY)
install(CODE [[
  set(place elsewhere)
  if(CMAKE_INSTALL_PREFIX STREQUAL "/usr")
    set(place system)
  endif()]])
install(FILES "${PROJECT_BINARY_DIR}/pkgconfig/\${place}/vdt40c.pc"
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(data ${CMAKE_INSTALL_DATADIR})
install(TARGETS vdt40c library)
install(DIRECTORY include/vdt40c TYPE INCLUDE)
install(FILES ${PROJECT_BINARY_DIR}/vdt40c.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${terminfo_entries} DESTINATION ${data}/terminfo/v)
install(FILES ${package}/vdt40c.desktop DESTINATION ${data}/applications)
install(FILES ${package}/vdt40c.svg DESTINATION ${data}/icons/hicolor/scalable/apps)
install(FILES ${PROJECT_BINARY_DIR}/completion/vdt40c
        DESTINATION ${data}/bash-completion/completions)
install(FILES ${terminfo_source} DESTINATION ${data}/vdt40c)
install(DIRECTORY roms/ DESTINATION ${data}/vdt40c/boards)
install(FILES ${PROJECT_BINARY_DIR}/roms/vdt40c/firmware.bin
              ${PROJECT_BINARY_DIR}/roms/vdt40c/chargen.bin
        DESTINATION ${data}/vdt40c/boards/vdt40c)
install(DIRECTORY docs TYPE DOC PATTERN "*.in" EXCLUDE)
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The vdt40c contributors")
set(CPACK_PACKAGE_DESCRIPTION
    "A cycle-accurate emulator of the logic board of a VT52-compatible terminal on
an 8080A. It runs a shell in a window, talks to serial and network hosts, runs
ROM dumps, and tests firmware. The C library and its header are included.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION otherosfs)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
