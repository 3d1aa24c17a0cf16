nearway_test(geometry SOURCES predicates_test.cpp LIBRARIES nearway)
