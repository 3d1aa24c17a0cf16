add_library(nearway_index STATIC
  batches.cpp
  domain.cpp
  forest_tree.cpp
  index.cpp
  offline_index.cpp
  segment_tree.cpp
  simple_engine.cpp)
target_link_libraries(nearway_index PUBLIC nearway_mesh nearway_voronoi)
