find_package(CLI11 REQUIRED)

add_executable(halfspace)
halfspace_sources(halfspace LIGHT .)
target_link_libraries(halfspace PRIVATE halfspace_core halfspace_figure CLI11::CLI11)
add_dependencies(halfspace halfspace_plugins)
