nearway_test(base
  SOURCES
    check_test.cpp
    threads_test.cpp
  LIBRARIES nearway)
