# The library needs only headers, which the target nearway_dependencies gives, and threads.
set(NEARWAY_HEADERS "" CACHE PATH
  "A folder with the headers of CGAL, Boost, fmt and fast_float, to use in place of this system's")

add_library(nearway_dependencies INTERFACE)
target_compile_definitions(nearway_dependencies INTERFACE FMT_HEADER_ONLY)

# This looks only for a header, because find_package(CGAL) links to GMP. Its switch for that is
# global, and would change CGAL for any project that builds nearway as a part of itself.
function(nearway_needs package header)
  if(NEARWAY_HEADERS)
    set(folder ${NEARWAY_HEADERS})
  else()
    # As for find_package, CGAL_DIR may be a release's top, or lib/cmake/CGAL under a prefix.
    set(hints ${${package}_ROOT})
    if(${package}_DIR)
      list(APPEND hints ${${package}_DIR} ${${package}_DIR}/../../..)
    endif()
    find_path(NEARWAY_${package}_FOLDER ${header} HINTS ${hints} PATH_SUFFIXES include)
    set(folder ${NEARWAY_${package}_FOLDER})
  endif()
  if(NOT EXISTS ${folder}/${header})
    message(FATAL_ERROR "nearway needs ${package}, and cannot find <${header}>. Install it, or name "
      "its prefix in CMAKE_PREFIX_PATH. docs/install.md lists the packages.")
  endif()
  target_include_directories(nearway_dependencies SYSTEM INTERFACE ${folder})
endfunction()

nearway_needs(CGAL CGAL/version.h)
nearway_needs(Boost boost/version.hpp)
nearway_needs(fmt fmt/format.h)
nearway_needs(FastFloat fast_float/fast_float.h)
find_package(Threads REQUIRED)

# Earlier releases had these options. They are accepted, and change nothing.
set(ignored ${NEARWAY_WITH_TBB} ${NEARWAY_GMP})
