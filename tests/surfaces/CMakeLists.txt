nearway_test(surfaces SOURCES density_test.cpp interpolate_test.cpp LIBRARIES nearway_judge)
