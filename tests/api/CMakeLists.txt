nearway_test(api
  SOURCES
    answers_test.cpp
    clearance_test.cpp
    ellipsoid_test.cpp
    index_test.cpp
    limit_test.cpp
    locality_test.cpp
    lonlat_test.cpp
    offline_index_test.cpp
    parts_test.cpp
    shaping_test.cpp
    world_test.cpp
  LIBRARIES nearway nearway_test_support)

# Random histories, and the judge that holds their answers against the reference.
add_library(nearway_judge STATIC
  properties/history.cpp properties/judge.cpp properties/subject.cpp properties/worlds.cpp)
target_link_libraries(nearway_judge PUBLIC nearway nearway_test_support PRIVATE nearway_private GTest::gmock)
target_compile_options(nearway_judge PRIVATE ${NEARWAY_TEST_OPTIMISATION})
nearway_test(properties
  SOURCES
    properties/domain_test.cpp
    properties/index_test.cpp
    properties/large_domain_test.cpp
  LIBRARIES nearway_judge)

# A program of its own, since it replaces operator new.
nearway_test(memory SOURCES memory_test.cpp ../support/allocations.cpp LIBRARIES nearway_judge)
