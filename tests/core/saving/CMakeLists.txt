halfspace_test(saving_tests GTest::gtest_main)
