halfspace_test(gallery_tests GTest::gtest_main)
