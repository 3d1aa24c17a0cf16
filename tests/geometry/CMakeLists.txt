nearway_test(geometry
  SOURCES
    predicates_test.cpp
    small_angles_test.cpp
    spatial_order_test.cpp
  LIBRARIES nearway nearway_test_support)
