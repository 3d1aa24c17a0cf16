add_library(nearway_base OBJECT
  batches.cpp
  check.cpp
  lazy.cpp
  per_thread.cpp
  stop.cpp
  threads.cpp)
