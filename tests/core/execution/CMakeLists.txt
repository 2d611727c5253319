halfspace_test(execution_tests GTest::gtest_main)
