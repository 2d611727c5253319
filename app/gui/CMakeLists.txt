# Every folder but main is in the library, so that tests drive the real window.
add_library(halfspace_gui STATIC)
halfspace_sources(halfspace_gui LIGHT
  document+files+kit problem+strategy+views teach+window+workbench+workers)
set_target_properties(halfspace_gui PROPERTIES AUTOMOC ON)
target_link_libraries(halfspace_gui PUBLIC halfspace_figure Qt6::Widgets PRIVATE Qt6::Svg)

add_executable(halfspace-gui)
halfspace_sources(halfspace-gui LIGHT main)
target_link_libraries(halfspace-gui PRIVATE halfspace_gui)
add_dependencies(halfspace-gui halfspace_plugins)
