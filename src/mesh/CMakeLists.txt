add_library(nearway_mesh OBJECT
  atlas.cpp
  component.cpp
  coverage.cpp
  cut_edges.cpp
  hairlines.cpp
  holes.cpp
  interval_tree.cpp
  layout.cpp
  locator.cpp
  mask.cpp
  mesh.cpp
  overlay.cpp
  partition.cpp
  ring_faults.cpp
  shore.cpp
  start_grid.cpp
  union.cpp
  sphere/charts.cpp
  sphere/globe_chart.cpp
  sphere/gnomonic_chart.cpp
  sphere/octants.cpp
  sphere/pieces.cpp
  sphere/strip.cpp
  sphere/trim.cpp)
# CGAL is slow to compile, and the other files change more often.
set_source_files_properties(overlay.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS "${NEARWAY_CGAL_OPTIONS}")
