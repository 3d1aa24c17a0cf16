add_library(nearway_outlines OBJECT
  drawing.cpp
  enclose.cpp
  grid.cpp
  inside.cpp
  join.cpp
  pen.cpp
  shapes.cpp)
