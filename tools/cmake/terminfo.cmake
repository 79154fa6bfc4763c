# The terminfo entries: compiled for the install, and built into the program for when there is none.
find_program(TIC tic REQUIRED)
set(terminfo_source ${PROJECT_SOURCE_DIR}/tools/package/vdt40c.terminfo)
set(terminfo_folder ${PROJECT_BINARY_DIR}/terminfo)
set(terminfo_entries ${terminfo_folder}/v/vdt40c ${terminfo_folder}/v/vdt40c-am)

# Where it cannot write to the folder named, tic quietly writes to ~/.terminfo.
file(MAKE_DIRECTORY ${terminfo_folder})
add_custom_command(
  OUTPUT ${terminfo_entries}
  COMMAND ${TIC} -o ${terminfo_folder} ${terminfo_source}
  DEPENDS ${terminfo_source}
  VERBATIM)
foreach(entry IN LISTS terminfo_entries)
  file(RELATIVE_PATH name ${PROJECT_BINARY_DIR} ${entry})
  vdt40c_embed(${name} ${entry})
endforeach()
