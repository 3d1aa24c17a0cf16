add_library(nearway_search OBJECT
  bucket.cpp
  engine.cpp
  split_line.cpp)
