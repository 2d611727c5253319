find_package(tomlplusplus REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(FastFloat REQUIRED)
pkg_check_modules(matio REQUIRED IMPORTED_TARGET matio)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET stb)

find_package(OpenMP REQUIRED COMPONENTS CXX)

add_library(halfspace_core STATIC)
halfspace_sources(halfspace_core
  linear problem solver graph projective tuning classical record execution
  control plugin data LIGHT base scenario runtime saving conformance lesson)
target_include_directories(halfspace_core PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_link_libraries(halfspace_core
  PUBLIC halfspace_plugin_api fmt::fmt Threads::Threads
  PRIVATE Eigen3::Eigen tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json
          FastFloat::fast_float PkgConfig::muparser PkgConfig::matio PkgConfig::stb
          OpenMP::OpenMP_CXX ${CMAKE_DL_LIBS})
target_compile_definitions(halfspace_core PRIVATE EIGEN_DONT_PARALLELIZE)
target_compile_definitions(halfspace_core PUBLIC HALFSPACE_VERSION="${PROJECT_VERSION}")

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
