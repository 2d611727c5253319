set(here ${CMAKE_CURRENT_SOURCE_DIR})
add_test(NAME Layers.DependOneWay COMMAND ${here}/layers)

# Sanitized libraries would need their runtime in the outside project too.
if(HALFSPACE_APP AND NOT HALFSPACE_SANITIZE)
  add_test(NAME Install.MovedTreeRunsAndServesAnOutsideProject
           COMMAND ${here}/moved_tree ${PROJECT_BINARY_DIR} ${CMAKE_COMMAND})
  add_test(NAME Install.FetchContentBuildsWithoutQt COMMAND ${here}/fetched ${CMAKE_COMMAND})
  set_tests_properties(Install.FetchContentBuildsWithoutQt PROPERTIES SKIP_RETURN_CODE 77)
  add_test(NAME Compatibility.PluginsOfBoundary1Work
           COMMAND ${here}/old_plugins ${PROJECT_BINARY_DIR}/bin)
  add_test(NAME Manual.ExamplesAndLinksWork
           COMMAND ${here}/manual ${PROJECT_BINARY_DIR}/bin $<$<BOOL:${HALFSPACE_MPI}>:${MPIEXEC_EXECUTABLE}>)
endif()
