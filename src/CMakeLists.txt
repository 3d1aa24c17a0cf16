# What code inside the project needs to include the private headers.
add_library(nearway_private INTERFACE)
target_include_directories(nearway_private INTERFACE . ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(nearway_private INTERFACE TBB::tbb fmt::fmt)

set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE TRUE)
find_package(CGAL REQUIRED)

add_library(nearway)
add_library(nearway::nearway ALIAS nearway)
foreach(folder geometry mesh paths voronoi wavefront index analogs)
  add_subdirectory(${folder})
  target_link_libraries(nearway_${folder} PRIVATE nearway_private)
  target_sources(nearway PRIVATE $<TARGET_OBJECTS:nearway_${folder}>)
endforeach()
target_include_directories(nearway PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(nearway PUBLIC cxx_std_20)
# CGAL is all headers, so only its arithmetic is linked.
target_link_libraries(nearway PRIVATE TBB::tbb fmt::fmt ${MPFR_LIBRARIES} ${GMP_LIBRARIES})
set_target_properties(nearway PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0)

if(NEARWAY_BUILD_COMMAND)
  add_subdirectory(io)
  add_subdirectory(cli)
endif()
