# The library alone, for ../configure. Its threads are the standard library's, which a fork survives.
cmake_minimum_required(VERSION 3.25)
project(nearway_for_r LANGUAGES CXX)

set(NEARWAY_WITH_TBB OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
add_subdirectory(core)

find_package(fmt REQUIRED)
get_directory_property(libraries DIRECTORY core DEFINITION NEARWAY_LIBRARIES)
list(FILTER libraries EXCLUDE REGEX "::")
list(JOIN libraries "\" \"" libraries)
file(GENERATE OUTPUT libs CONTENT
  "\"$<TARGET_FILE:nearway>\" \"$<TARGET_LINKER_FILE:fmt::fmt>\" \"${libraries}\" -pthread")
