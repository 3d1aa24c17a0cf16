cmake_minimum_required(VERSION 3.25)
project(nearway VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Exact nearest-neighbour search where travel must stay inside a polygon")

option(NEARWAY_BUILD_COMMAND "Build the nearway command (needs GDAL)" ${PROJECT_IS_TOP_LEVEL})
option(NEARWAY_BUILD_TESTS "Build the tests" OFF)
option(NEARWAY_BUILD_BENCH "Build the benchmark (needs the command's libraries)" OFF)
option(NEARWAY_BUILD_FUZZ "Build the fuzz targets (needs the tests and the command)" OFF)
option(NEARWAY_LIBFUZZER "Link those with libFuzzer (needs Clang)" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The predicates' error bounds assume that every product is rounded, so no fused multiply-add.
add_compile_options(-Wall -Wextra -Wshadow -ffp-contract=off -fno-math-errno)

find_package(TBB REQUIRED)
find_package(fmt REQUIRED)

add_subdirectory(src)
if(NEARWAY_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(NEARWAY_BUILD_BENCH)
  add_subdirectory(bench)
endif()
if(NEARWAY_BUILD_FUZZ)
  add_subdirectory(fuzz)
endif()
