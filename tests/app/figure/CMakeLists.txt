find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Svg Test)

halfspace_test(figure_tests GTest::gtest_main halfspace_figure Qt6::Svg Qt6::Test)
