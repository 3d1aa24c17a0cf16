add_library(nearway_simple OBJECT
  forest_tree.cpp
  segment_tree.cpp
  simple_engine.cpp
  paths/balanced_splits.cpp
  paths/clusters.cpp
  paths/decomposition.cpp
  paths/hourglass.cpp
  paths/path.cpp
  paths/path_trees.cpp
  paths/portal_paths.cpp
  voronoi/bisector.cpp
  voronoi/bisector_end.cpp
  voronoi/envelope.cpp
  voronoi/forest.cpp)
# The engine takes as long to compile as all the rest.
set_source_files_properties(simple_engine.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
