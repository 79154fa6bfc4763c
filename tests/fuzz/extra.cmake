# Each fuzz_NAME.c is a libFuzzer target, which tools/fuzz.sh builds with clang. Any other build
# only compiles them, so that they keep up with the code.
option(VDT40C_FUZZ "Link the libFuzzer targets" OFF)
file(GLOB fuzzers CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/fuzz_*.c)

if(NOT VDT40C_FUZZ)
  add_library(fuzz_targets OBJECT ${fuzzers})
  target_link_libraries(fuzz_targets PRIVATE cli)
  return()
endif()

foreach(source IN LISTS fuzzers)
  # Linking the last layer that the target includes saves building those after it.
  set(layer core)
  foreach(later hosts workbench desktop cli)
    file(STRINGS ${source} uses REGEX "^#include \"${later}/")
    if(uses)
      set(layer ${later})
    endif()
  endforeach()
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE ${layer})
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
endforeach()
