add_library(nearway_paths OBJECT balanced_splits.cpp decomposition.cpp path.cpp path_trees.cpp)
