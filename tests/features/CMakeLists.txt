nearway_test(features
  SOURCES legs_test.cpp passages_test.cpp results_test.cpp
  LIBRARIES nearway)
