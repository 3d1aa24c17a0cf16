add_library(nearway_shapes OBJECT interiors.cpp ranks.cpp samples.cpp shape_index.cpp)
