nearway_test(io
  SOURCES domain_file_test.cpp map_panel_test.cpp points_test.cpp table_test.cpp writer_test.cpp
  LIBRARIES nearway_io)
