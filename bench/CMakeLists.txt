if(NOT NEARWAY_BUILD_COMMAND OR NOT NEARWAY_BUILD_TESTS)
  message(FATAL_ERROR "The benchmark needs NEARWAY_BUILD_COMMAND and NEARWAY_BUILD_TESTS: "
    "it reads coasts as the command does and draws the tests' shapes.")
endif()
find_package(nanoflann REQUIRED)

add_executable(nearway_bench main.cpp measure.cpp plot.cpp workloads.cpp)
target_link_libraries(nearway_bench PRIVATE
  nearway nearway_io nearway_private nearway_test_support nanoflann::nanoflann)
set_source_files_properties(workloads.cpp PROPERTIES
  COMPILE_DEFINITIONS NEARWAY_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
