halfspace_test(record_tests GTest::gtest_main)
