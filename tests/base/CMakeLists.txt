nearway_test(base
  SOURCES
    threads_test.cpp
  LIBRARIES nearway)
