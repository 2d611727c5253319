find_package(nlohmann_json REQUIRED)
halfspace_test(solver_tests GTest::gtest_main nlohmann_json::nlohmann_json)
