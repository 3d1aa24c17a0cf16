add_library(nearway_api OBJECT
  distances.cpp
  domain.cpp
  ellipsoid.cpp
  index.cpp
  locality.cpp
  matrix.cpp
  offline_index.cpp)
