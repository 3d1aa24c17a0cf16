add_library(nearway_search OBJECT
  engine.cpp
  split_line.cpp)
