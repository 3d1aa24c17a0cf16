nearway_test(diagnostics
  SOURCES checks_test.cpp progress_test.cpp
  LIBRARIES nearway)
