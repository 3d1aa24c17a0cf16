nearway_test(frontend
  SOURCES
    every_test.cpp
    groups_test.cpp kinds_test.cpp pairing_test.cpp recipe_test.cpp region_test.cpp
    remake_test.cpp simple_features_test.cpp suspect_rows_test.cpp
  LIBRARIES nearway)
