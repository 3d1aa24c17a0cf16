add_library(nearway_geometry OBJECT
  lonlat.cpp
  octahedron.cpp
  predicates.cpp
  spatial_order.cpp)
target_link_libraries(nearway_geometry PRIVATE CGAL::CGAL)
