halfspace_test(classical_tests GTest::gtest_main)
