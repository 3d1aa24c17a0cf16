add_library(nearway_frontend OBJECT interrupt.cpp pairing.cpp recipe.cpp region.cpp)
