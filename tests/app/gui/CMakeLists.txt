if(TARGET halfspace_gui)
  find_package(Qt6 REQUIRED COMPONENTS Test Widgets)
  halfspace_test(gui_tests halfspace_gui Qt6::Test)
endif()
