nearway_test(features
  SOURCES legs_test.cpp passages_test.cpp results_test.cpp world_test.cpp
  LIBRARIES nearway)
