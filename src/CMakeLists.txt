# What code inside the project needs to include the private headers.
add_library(nearway_private INTERFACE)
target_include_directories(nearway_private INTERFACE . ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(nearway_private INTERFACE TBB::tbb fmt::fmt)

add_subdirectory(geometry)
add_subdirectory(mesh)
add_subdirectory(paths)
add_subdirectory(voronoi)
add_subdirectory(wavefront)
add_subdirectory(index)
add_subdirectory(analogs)

if(NEARWAY_BUILD_COMMAND)
  add_subdirectory(io)
  add_subdirectory(cli)
endif()
