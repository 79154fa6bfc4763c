# Each tests/AREA/test_NAME.c is a cmocka program, linked with the other C files of its folder and
# with tests/support. Each tests/AREA/test_NAME.sh is a script that gets the program in $VDT40C.
# Status 77 is a skip. tests/AREA/extra.cmake adds whatever does not fit this pattern.
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
include_directories(.)
add_compile_definitions(SOURCE_DIR="${PROJECT_SOURCE_DIR}" BUILD_DIR="${PROJECT_BINARY_DIR}")

file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support})
target_link_libraries(test_support PUBLIC cli PkgConfig::CMOCKA)

function(vdt40c_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set(environment VDT40C=$<TARGET_FILE:vdt40c> SOURCE_DIR=${PROJECT_SOURCE_DIR}
                  BUILD_DIR=${PROJECT_BINARY_DIR} XDG_CONFIG_HOME=${PROJECT_BINARY_DIR}/no-config)
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 300
                                          ENVIRONMENT "${environment}")
endfunction()

file(GLOB tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.c */test_*.sh)
foreach(path IN LISTS tests)
  string(REGEX MATCH "^(.+)/test_(.+)\\.(c|sh)$" path "${path}")
  set(area ${CMAKE_MATCH_1})
  set(name ${CMAKE_MATCH_1}.${CMAKE_MATCH_2})
  if(CMAKE_MATCH_3 STREQUAL "sh")
    vdt40c_test(${name} bash ${CMAKE_CURRENT_SOURCE_DIR}/${path})
    continue()
  endif()
  file(GLOB helpers CONFIGURE_DEPENDS ${area}/*.c)
  list(FILTER helpers EXCLUDE REGEX "/test_[^/]*$")
  if(helpers AND NOT TARGET ${area}_helpers)
    add_library(${area}_helpers STATIC ${helpers})
    target_link_libraries(${area}_helpers PUBLIC test_support)
  endif()
  add_executable(${name} ${path})
  target_link_libraries(${name} PRIVATE $<TARGET_NAME_IF_EXISTS:${area}_helpers> test_support)
  vdt40c_test(${name} ${name})
endforeach()

file(GLOB extras CONFIGURE_DEPENDS */extra.cmake)
foreach(extra IN LISTS extras)
  include(${extra})
endforeach()
