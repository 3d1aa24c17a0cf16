nearway_test(shapes SOURCES shape_index_test.cpp LIBRARIES nearway_judge)
