find_package(tomlplusplus REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(FastFloat REQUIRED)
pkg_check_modules(matio REQUIRED IMPORTED_TARGET matio)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET stb)

find_package(OpenMP REQUIRED COMPONENTS CXX)

add_library(halfspace_core STATIC)
halfspace_sources(halfspace_core
  linear method graph projective solver tuning
  WARM base classical control data execution plugin problem record runtime
  LIGHT api+conformance+lesson+saving+scenario)
target_compile_options(halfspace_core PRIVATE $<$<CONFIG:Release>:-O2>)
target_compile_definitions(halfspace_core PRIVATE EIGEN_DONT_PARALLELIZE)
target_compile_definitions(halfspace_core PUBLIC HALFSPACE_VERSION="${PROJECT_VERSION}")
target_include_directories(halfspace_core PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_link_libraries(halfspace_core
  PUBLIC halfspace_plugin_api fmt::fmt Threads::Threads
  PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
          $<BUILD_INTERFACE:FastFloat::fast_float> tomlplusplus::tomlplusplus PkgConfig::muparser
          PkgConfig::matio PkgConfig::stb OpenMP::OpenMP_CXX ${CMAKE_DL_LIBS})

# What other projects link: the one public header, and where the built-in plugins are.
add_library(halfspace_solver INTERFACE)
add_library(Halfspace::solver ALIAS halfspace_solver)
target_compile_features(halfspace_solver INTERFACE cxx_std_17)
target_link_libraries(halfspace_solver INTERFACE $<LINK_ONLY:halfspace_core>)
target_include_directories(halfspace_solver INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/api> $<INSTALL_INTERFACE:include>)
target_compile_definitions(halfspace_solver INTERFACE
  "HALFSPACE_PREFIX=\"$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}>$<INSTALL_INTERFACE:$<INSTALL_PREFIX>>\"")
add_dependencies(halfspace_solver halfspace_plugins)

option(HALFSPACE_MPI "Run across ranks, if MPI is installed" ON)
if(HALFSPACE_MPI)
  find_package(MPI COMPONENTS C)
endif()
if(HALFSPACE_MPI AND MPI_C_FOUND)
  target_link_libraries(halfspace_core PRIVATE ${MPI_C_LIBRARIES})
  list(TRANSFORM MPI_C_INCLUDE_DIRS PREPEND -isystem OUTPUT_VARIABLE mpi_includes)
  set_source_files_properties(execution/mpi/ranks.cpp PROPERTIES COMPILE_OPTIONS "${mpi_includes}"
    COMPILE_DEFINITIONS "HALFSPACE_HAS_MPI;OMPI_SKIP_MPICXX;MPICH_SKIP_MPICXX")
else()
  message(STATUS "Building without MPI")
endif()
