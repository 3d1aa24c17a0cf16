add_library(nearway_features OBJECT
  legs.cpp
  passage_lines.cpp
  passages.cpp
  results.cpp)
