halfspace_test(fuzz_tests GTest::gtest_main)
