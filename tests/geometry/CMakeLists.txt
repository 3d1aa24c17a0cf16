nearway_test(geometry SOURCES predicates_test.cpp threads_test.cpp LIBRARIES nearway)
