add_library(nearway_surfaces OBJECT density.cpp interpolate.cpp lattice.cpp sources.cpp waves.cpp)
