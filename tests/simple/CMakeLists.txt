nearway_test(simple
  SOURCES
    candidate_cache_test.cpp
    check_test.cpp
    give_up_test.cpp
    speed_up_test.cpp
    stop_test.cpp
    unfolded_query_test.cpp
    paths/paths_test.cpp
    voronoi/bisector_test.cpp
    voronoi/envelope_test.cpp
    voronoi/forest_test.cpp
  LIBRARIES nearway_judge)
nearway_test(simple_work LABEL steps
  SOURCES moving_test.cpp work_test.cpp
  LIBRARIES nearway nearway_test_support)
