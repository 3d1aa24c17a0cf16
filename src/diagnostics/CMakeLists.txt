add_library(nearway_diagnostics OBJECT
  checks.cpp
  edge_watch.cpp
  misreadings.cpp
  outsiders.cpp
  progress.cpp
  warning.cpp)
