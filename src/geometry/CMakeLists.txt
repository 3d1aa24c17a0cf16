set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE TRUE)
find_package(CGAL REQUIRED)

add_library(nearway_geometry STATIC lonlat.cpp predicates.cpp)
target_link_libraries(nearway_geometry PUBLIC nearway_private PRIVATE CGAL::CGAL)
