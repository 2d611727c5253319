halfspace_test(plugin_tests GTest::gtest_main)
add_dependencies(plugin_tests plugin_fixtures)
target_compile_definitions(plugin_tests PRIVATE HALFSPACE_FIXTURES="${fixtures}")
