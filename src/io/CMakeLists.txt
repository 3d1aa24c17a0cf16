find_package(GDAL REQUIRED)

add_library(nearway_io STATIC
  analog_map.cpp
  axes.cpp
  canvas.cpp
  cells.cpp
  climate.cpp
  crs.cpp
  domain_file.cpp
  flattening.cpp
  gdal_support.cpp
  header.cpp
  layer_table.cpp
  layer_writer.cpp
  line_reader.cpp
  map_page.cpp
  map_panel.cpp
  numbers.cpp
  operations.cpp
  output.cpp
  points.cpp
  raster.cpp
  route_map.cpp
  spreadsheet.cpp
  table.cpp
  table_writer.cpp
  text.cpp
  text_table.cpp)
target_link_libraries(nearway_io PUBLIC nearway nearway_private PRIVATE GDAL::GDAL)
