halfspace_test(runtime_tests GTest::gtest_main)
