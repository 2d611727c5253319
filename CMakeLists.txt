cmake_minimum_required(VERSION 3.22)
project(Halfspace VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A workbench for asynchronous block-iterative projective splitting")

option(HALFSPACE_APP "Build the command line and the window, which need Qt" ${PROJECT_IS_TOP_LEVEL})
option(HALFSPACE_TESTS "Add the targets `tests` and `benchmarks`" ${PROJECT_IS_TOP_LEVEL})
option(HALFSPACE_UNITY "Compile each folder as one unit" ON)
option(HALFSPACE_WERROR "Treat warnings as errors" OFF)
set(HALFSPACE_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")
set(HALFSPACE_LIGHT_OPTIMISATION -O0 CACHE STRING "Optimisation of code that has no hot loop")
set(HALFSPACE_ALWAYS_WARM "" CACHE STRING "Folders compiled at -O1 whatever the build type")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                    -fno-math-errno -fno-trapping-math -fno-semantic-interposition -fopenmp-simd)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # False alarms from inside std::string and Eigen, once they are inlined.
  add_compile_options(-Wno-restrict -Wno-maybe-uninitialized -Wno-array-bounds -Wno-stringop-overflow)
endif()
if(HALFSPACE_WERROR)
  add_compile_options(-Werror)
endif()
if(HALFSPACE_SANITIZE)
  add_compile_options(-fsanitize=${HALFSPACE_SANITIZE} -fno-sanitize-recover=all -g1)
  add_link_options(-fsanitize=${HALFSPACE_SANITIZE})
endif()

# Gives `target` the sources in the named folders and below. Each compiles as one unit, and
# only as much is optimised as shows in a profile; both keep the build and clang-tidy quick.
# Folders after WARM hold loops over data, and those after LIGHT hold none. Folders joined
# by + share a unit, and so the time that their headers take.
function(halfspace_sources target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "WARM;LIGHT")
  foreach(folder IN LISTS arg_UNPARSED_ARGUMENTS arg_WARM arg_LIGHT)
    set(level "")
    if(folder IN_LIST arg_WARM)
      set(level -O1)
    elseif(folder IN_LIST arg_LIGHT)
      set(level ${HALFSPACE_LIGHT_OPTIMISATION})
    endif()
    set(level "$<$<CONFIG:Release>:${level}>")
    if(folder IN_LIST HALFSPACE_ALWAYS_WARM)
      set(level -O1)
    endif()
    file(RELATIVE_PATH group ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
    string(MAKE_C_IDENTIFIER ${group}/${folder} group)
    string(REPLACE "+" "/*.cpp;" patterns ${folder}/*.cpp)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
    list(TRANSFORM patterns REPLACE "cpp$" hpp)
    file(GLOB_RECURSE headers CONFIGURE_DEPENDS ${patterns})
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
    set_source_files_properties(
      ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_${group}_cxx.cxx
      PROPERTIES COMPILE_OPTIONS "${level}")
    target_sources(${target} PRIVATE ${sources} ${headers})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${HALFSPACE_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()

find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(muparser REQUIRED IMPORTED_TARGET muparser)

add_subdirectory(plugins)
add_subdirectory(core)
if(HALFSPACE_APP)
  add_subdirectory(app)
endif()
if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(app/packaging)
endif()
if(HALFSPACE_TESTS)
  enable_testing()
  add_subdirectory(tests EXCLUDE_FROM_ALL)
endif()

# The programs find the gallery where an installed tree has it.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/halfspace)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/scenarios ${PROJECT_BINARY_DIR}/share/halfspace/scenarios
     SYMBOLIC)
