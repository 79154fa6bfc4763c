target_link_libraries(library.api PRIVATE library)
