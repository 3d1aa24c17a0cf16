set(engines engines/globe.cpp engines/plane.cpp engines/sphere.cpp)
add_library(nearway_holes OBJECT
  half_edges.cpp
  pockets.cpp
  map/edge.cpp
  map/shortest_path_map.cpp
  map/window_tree.cpp
  ${engines})
set_source_files_properties(${engines} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
