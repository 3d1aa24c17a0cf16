add_library(nearway_surfaces OBJECT density.cpp extent_edge.cpp interpolate.cpp lattice.cpp sources.cpp waves.cpp)
