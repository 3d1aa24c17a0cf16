set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE TRUE)
find_package(CGAL REQUIRED)

add_library(nearway_mesh STATIC
  coverage.cpp
  grid.cpp
  holes.cpp
  interval_tree.cpp
  locator.cpp
  mask.cpp
  mesh.cpp
  overlay.cpp
  partition.cpp
  ring_faults.cpp
  sheets.cpp
  shore.cpp
  start_grid.cpp
  strip.cpp)
# CGAL is slow to compile, and the other files change more often.
set_source_files_properties(overlay.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(nearway_mesh PUBLIC nearway_geometry PRIVATE CGAL::CGAL)
