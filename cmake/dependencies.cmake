# What the library needs, as the targets fmt::fmt and CGAL::CGAL and the list NEARWAY_LIBRARIES.
set(NEARWAY_HEADERS "" CACHE PATH
  "For another system than this: a folder with the headers of CGAL, Boost, fmt and fast_float")
set(NEARWAY_GMP "" CACHE STRING "With those: the libraries MPFR and GMP, if that system has them")

if(NEARWAY_HEADERS)
  foreach(target fmt::fmt CGAL::CGAL)
    add_library(${target} INTERFACE IMPORTED)
    target_include_directories(${target} INTERFACE ${NEARWAY_HEADERS})
  endforeach()
  target_compile_definitions(fmt::fmt INTERFACE FMT_HEADER_ONLY)
  # Boost 1.74 otherwise uses what libc++ has removed.
  target_compile_definitions(CGAL::CGAL INTERFACE BOOST_NO_CXX98_FUNCTION_BASE=)
  if(NOT NEARWAY_GMP)
    target_compile_definitions(CGAL::CGAL INTERFACE CGAL_DISABLE_GMP)
  endif()
  set(NEARWAY_LIBRARIES ${NEARWAY_GMP})
else()
  set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE TRUE)
  find_package(CGAL REQUIRED)
  find_package(fmt REQUIRED)
  # CGAL is all headers, so only its arithmetic is linked.
  set(NEARWAY_LIBRARIES fmt::fmt ${MPFR_LIBRARIES} ${GMP_LIBRARIES})
endif()

if(NEARWAY_WITH_TBB)
  set(NEARWAY_THREADS TBB)
  list(PREPEND NEARWAY_LIBRARIES TBB::tbb)
else()
  set(NEARWAY_THREADS Threads)
  list(APPEND NEARWAY_LIBRARIES Threads::Threads)
endif()
find_package(${NEARWAY_THREADS} REQUIRED)
