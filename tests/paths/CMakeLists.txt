nearway_test(paths SOURCES paths_test.cpp LIBRARIES nearway nearway_test_support)
