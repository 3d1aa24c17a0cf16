add_library(nearway_index OBJECT
  atlas.cpp
  batches.cpp
  bucket.cpp
  domain.cpp
  engine.cpp
  forest_tree.cpp
  index.cpp
  offline_index.cpp
  segment_tree.cpp
  simple_engine.cpp
  wave_engine.cpp
  wavefront.cpp)
# Each engine takes about as long to compile as all the rest.
set_source_files_properties(simple_engine.cpp wave_engine.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
