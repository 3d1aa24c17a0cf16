nearway_test(voronoi
  SOURCES bisector_test.cpp forest_test.cpp
  LIBRARIES nearway nearway_test_support)
