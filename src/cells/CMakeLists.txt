add_library(nearway_cells OBJECT borders.cpp cells.cpp regions.cpp star.cpp stitch.cpp)
