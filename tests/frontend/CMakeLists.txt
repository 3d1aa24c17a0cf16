nearway_test(frontend SOURCES pairing_test.cpp recipe_test.cpp region_test.cpp LIBRARIES nearway)
target_sources(frontend_test PRIVATE simple_features_test.cpp)
