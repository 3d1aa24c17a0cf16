add_executable(nearway_figures figures.cpp)
target_link_libraries(nearway_figures PRIVATE nearway_io)
target_compile_options(nearway_figures PRIVATE -O1)
