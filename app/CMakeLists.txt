find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Charts Svg)

add_subdirectory(figure)
add_subdirectory(cli)
add_subdirectory(gui)
