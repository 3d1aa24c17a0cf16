add_library(nearway_surfaces OBJECT density.cpp interpolate.cpp)
