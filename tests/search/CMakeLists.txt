nearway_test(search
  SOURCES
    site_tree_test.cpp split_line_test.cpp
  LIBRARIES nearway nearway_test_support)
