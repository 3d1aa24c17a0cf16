add_library(nearway_voronoi STATIC bisector.cpp bisector_end.cpp envelope.cpp forest.cpp)
target_link_libraries(nearway_voronoi PUBLIC nearway_paths)
