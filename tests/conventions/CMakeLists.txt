nearway_test(conventions
  SOURCES
    cf_test.cpp
    checks_test.cpp
    drawing_test.cpp
    grid_test.cpp
    inside_test.cpp
    join_test.cpp
    names_test.cpp
    passages_test.cpp
    progress_test.cpp
    shapes_test.cpp
    tracks_test.cpp
    values_test.cpp
  LIBRARIES nearway)
