add_library(nearway_mesh OBJECT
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
target_link_libraries(nearway_mesh PRIVATE CGAL::CGAL)
