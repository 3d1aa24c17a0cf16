nearway_test(voronoi
  SOURCES bisector_test.cpp forest_test.cpp
  LIBRARIES nearway_voronoi nearway_mesh nearway_test_support)
