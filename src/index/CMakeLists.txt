add_library(nearway STATIC batches.cpp domain.cpp forest_tree.cpp index.cpp simple_engine.cpp)
target_include_directories(nearway PUBLIC ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(nearway PRIVATE nearway_mesh nearway_voronoi)
