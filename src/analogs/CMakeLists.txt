add_library(nearway STATIC analogs.cpp)
target_include_directories(nearway PUBLIC ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(nearway PRIVATE nearway_index)
