pkg_check_modules(writers REQUIRED IMPORTED_TARGET matio stb)
halfspace_test(data_tests GTest::gtest_main PkgConfig::writers)
