find_package(GTest REQUIRED)
include(GoogleTest)

# nearway_test(NAME SOURCES file... LIBRARIES target...) builds NAME_test and registers its cases.
function(nearway_test name)
  cmake_parse_arguments(TEST "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name}_test ${TEST_SOURCES})
  target_include_directories(${name}_test PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${name}_test PRIVATE
    ${TEST_LIBRARIES} nearway_private GTest::gmock GTest::gtest_main)
  # GoogleTest's templates are slow to optimise, and the time is spent in the libraries.
  target_compile_options(${name}_test PRIVATE $<IF:$<CONFIG:Debug>,-Og,-O1>)
  gtest_discover_tests(${name}_test DISCOVERY_MODE PRE_TEST)
endfunction()

add_subdirectory(support)
add_subdirectory(geometry)
add_subdirectory(mesh)
add_subdirectory(paths)
add_subdirectory(voronoi)
add_subdirectory(index)
add_subdirectory(properties)
if(NEARWAY_BUILD_COMMAND)
  add_subdirectory(io)
  add_subdirectory(cli)
endif()
if(NEARWAY_BUILD_PYTHON)
  add_test(NAME python COMMAND ${Python_EXECUTABLE} -m pytest -q -p no:cacheprovider
    WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(python PROPERTIES COST 1000 ENVIRONMENT
    "PYTHONPATH=${PROJECT_BINARY_DIR}/python;NEARWAY_BUILD=${PROJECT_BINARY_DIR};MPLBACKEND=Agg")
endif()
