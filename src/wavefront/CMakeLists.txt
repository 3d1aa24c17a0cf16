add_library(nearway_wavefront OBJECT portals.cpp window_list.cpp)
