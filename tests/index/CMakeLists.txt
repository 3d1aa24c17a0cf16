nearway_test(index
  SOURCES batches_test.cpp bucket_test.cpp index_test.cpp lonlat_test.cpp offline_index_test.cpp
  LIBRARIES nearway nearway_test_support)
