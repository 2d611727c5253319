find_package(nlohmann_json REQUIRED)

halfspace_test(cli_tests GTest::gtest_main nlohmann_json::nlohmann_json)
add_dependencies(cli_tests halfspace)
