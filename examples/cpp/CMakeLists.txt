cmake_minimum_required(VERSION 3.25)
project(ponds LANGUAGES CXX)

if(NOT TARGET nearway::nearway)
  find_package(nearway 0.1 REQUIRED)
endif()

add_executable(ponds ponds.cpp)
target_link_libraries(ponds PRIVATE nearway::nearway)
