add_library(nearway_paths STATIC balanced_splits.cpp decomposition.cpp path.cpp path_trees.cpp)
target_link_libraries(nearway_paths PUBLIC nearway_geometry)
