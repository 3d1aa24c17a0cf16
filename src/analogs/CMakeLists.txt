add_library(nearway_analogs OBJECT analogs.cpp)
