nearway_test(mesh
  SOURCES checks.cpp delaunay_test.cpp locator_test.cpp mesh_test.cpp random_mesh_test.cpp
  LIBRARIES nearway)
