nearway_test(index SOURCES index_test.cpp lonlat_test.cpp offline_index_test.cpp LIBRARIES nearway nearway_test_support)
