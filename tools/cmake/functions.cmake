# Turns on the type check for a target made of the product's source.
function(vdt40c_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Wshadow
                                           $<$<BOOL:${VDT40C_WERROR}>:-Werror>)
endfunction()

# Builds the file `path` into the program, where builtin_find(`name`) finds it.
function(vdt40c_embed name path)
  set_property(GLOBAL APPEND PROPERTY VDT40C_EMBEDDED "${name}=${path}")
  set_property(GLOBAL APPEND PROPERTY VDT40C_EMBEDDED_PATHS "${path}")
endfunction()

# Sets `variable` to the C files under the named folders of src/.
function(vdt40c_sources variable)
  list(TRANSFORM ARGN REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/src/\\1/*.c")
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${ARGN})
  set(${variable} ${found} PARENT_SCOPE)
endfunction()
