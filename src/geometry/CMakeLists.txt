add_library(nearway_geometry OBJECT lonlat.cpp predicates.cpp threads.cpp)
target_link_libraries(nearway_geometry PRIVATE CGAL::CGAL)
