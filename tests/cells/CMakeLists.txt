nearway_test(cells SOURCES cells_test.cpp LIBRARIES nearway_judge)
