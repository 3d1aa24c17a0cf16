add_library(nearway_wavefront OBJECT pockets.cpp portals.cpp window_list.cpp)
