nearway_test(index SOURCES index_test.cpp offline_index_test.cpp LIBRARIES nearway)
