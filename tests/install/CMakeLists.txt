# Sanitized libraries would need their runtime in the outside project too.
if(HALFSPACE_APP AND NOT HALFSPACE_SANITIZE)
  add_test(NAME Install.MovedTreeRunsAndServesAnOutsideProject
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/moved_tree ${PROJECT_BINARY_DIR} ${CMAKE_COMMAND})
  add_test(NAME Manual.CommandsAndScenariosWork
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/manual ${PROJECT_BINARY_DIR}/bin)
endif()
