add_library(nearway_frontend OBJECT pairing.cpp recipe.cpp)
