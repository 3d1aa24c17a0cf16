add_library(nearway_geometry OBJECT
  geodesic.cpp
  lonlat.cpp
  octahedron.cpp
  predicates.cpp
  spatial_order.cpp)
