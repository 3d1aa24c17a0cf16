add_library(nearway_features OBJECT
  legs.cpp
  openings.cpp
  passage_lines.cpp
  passages.cpp
  results.cpp
  world.cpp)
