set(engines engines/globe.cpp engines/plane.cpp engines/sphere.cpp)
add_library(nearway_holes OBJECT core/covers.cpp core/half_edges.cpp core/pockets.cpp ${engines})
set_source_files_properties(${engines} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
