add_library(nearway_features OBJECT
  itinerary.cpp
  keep_inside.cpp
  legs.cpp
  openings.cpp
  passage_lines.cpp
  passages.cpp
  positions.cpp
  results.cpp
  route.cpp
  world.cpp)
