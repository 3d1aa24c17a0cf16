add_library(nearway_voronoi OBJECT bisector.cpp bisector_end.cpp envelope.cpp forest.cpp)
