if(TARGET halfspace_gui)
  find_package(Qt6 REQUIRED COMPONENTS Test Widgets)
  halfspace_test(gui_tests halfspace_gui Qt6::Test)

  set(fixtures ${CMAKE_CURRENT_BINARY_DIR}/fixtures)
  fixture_plugin(unreliable fixtures/unreliable.c)
  add_dependencies(gui_tests fixture_unreliable)
  target_compile_definitions(gui_tests PRIVATE UNRELIABLE_PLUGIN="${fixtures}/unreliable.so")
endif()
