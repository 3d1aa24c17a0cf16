find_package(CLI11 REQUIRED)

add_executable(nearway_command
  analogs.cpp
  distance.cpp
  edge_watch.cpp
  info.cpp
  length.cpp
  main.cpp
  misreadings.cpp
  nearest.cpp
  options.cpp
  outputs.cpp
  placement.cpp
  progress.cpp
  replay.cpp
  report.cpp
  run.cpp
  search.cpp
  stats.cpp
  suggest.cpp
  surface.cpp
  tolerances.cpp
  values.cpp)
set_target_properties(nearway_command PROPERTIES OUTPUT_NAME nearway)
target_link_libraries(nearway_command PRIVATE nearway_io CLI11::CLI11)

# Options are parsed once, and optimising CLI11 only slows the build.
set_source_files_properties(options.cpp PROPERTIES
  COMPILE_DEFINITIONS NEARWAY_VERSION="${PROJECT_VERSION}"
  COMPILE_OPTIONS -O0)
