add_library(halfspace_plugin_api INTERFACE)
target_include_directories(halfspace_plugin_api
  INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/api> $<INSTALL_INTERFACE:include>)
add_library(Halfspace::plugin_api ALIAS halfspace_plugin_api)

add_custom_target(halfspace_plugins ALL)

# The plugin made of the folder `name`, linked to the libraries that follow.
function(halfspace_plugin name)
  add_library(plugin_${name} MODULE)
  halfspace_sources(plugin_${name} ${name})
  target_link_libraries(plugin_${name} PRIVATE halfspace_plugin_api ${ARGN})
  target_include_directories(plugin_${name} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  set_target_properties(plugin_${name} PROPERTIES
    PREFIX "" OUTPUT_NAME ${name} CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/halfspace/plugins)
  add_dependencies(halfspace_plugins plugin_${name})
  if(PROJECT_IS_TOP_LEVEL)
    install(TARGETS plugin_${name} DESTINATION lib/halfspace/plugins)
  endif()
endfunction()

halfspace_plugin(functions)
halfspace_plugin(sets)
halfspace_plugin(calculus)
halfspace_plugin(maps Eigen3::Eigen)
halfspace_plugin(monotone Eigen3::Eigen PkgConfig::muparser)
halfspace_plugin(matrices Eigen3::Eigen)
halfspace_plugin(spectral Eigen3::Eigen)

# Eigen's kernels are vectorised by hand, and the calculus only passes calls on.
foreach(name calculus matrices monotone spectral)
  target_compile_options(plugin_${name} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()

# Vector and scalar loops would fuse different multiply-adds, and an entry's result must not depend
# on where its range begins.
target_compile_options(plugin_functions PRIVATE -ffp-contract=off)
