find_package(GDAL REQUIRED)
find_package(ZLIB REQUIRED)

foreach(name archive cf domain formats table text)
  if(NEARWAY_LIBFUZZER)
    add_executable(fuzz_${name} ${name}.cpp)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    # They are still compiled and linted.
    add_library(fuzz_${name} OBJECT ${name}.cpp)
  endif()
  target_link_libraries(fuzz_${name} PRIVATE nearway_io nearway_test_support GDAL::GDAL ZLIB::ZLIB)
endforeach()
