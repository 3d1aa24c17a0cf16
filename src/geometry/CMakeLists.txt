add_library(nearway_geometry OBJECT lonlat.cpp predicates.cpp)
target_link_libraries(nearway_geometry PRIVATE CGAL::CGAL)
