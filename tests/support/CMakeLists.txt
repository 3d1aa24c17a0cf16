# Links nothing of the product, so that the reference cannot share a fault with it.
add_library(nearway_test_support STATIC
  exact.cpp reference.cpp scene.cpp seeds.cpp shapes.cpp shared_data.cpp stage.cpp visibility.cpp
  globe/coast.cpp globe/globe_scene.cpp globe/ray.cpp globe/tiles.cpp)
target_include_directories(nearway_test_support PUBLIC .. ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(nearway_test_support PRIVATE GTest::gtest)
set_source_files_properties(shared_data.cpp PROPERTIES
  COMPILE_DEFINITIONS NEARWAY_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

nearway_test(support SOURCES reference_test.cpp globe/globe_test.cpp LIBRARIES nearway_test_support)
