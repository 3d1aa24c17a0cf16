nearway_test(features
  SOURCES legs_test.cpp passages_test.cpp results_test.cpp world_test.cpp
  LIBRARIES nearway)
nearway_test(positions SOURCES positions_test.cpp LIBRARIES nearway_judge)
