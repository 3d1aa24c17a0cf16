// The values of options. Each function throws Error, with what would be right.
#pragma once

#include <cstddef>
#include <string>

#include "cli/options.h"

namespace nearway::cli {

unsigned parse_threads(const std::string& text);
std::size_t parse_k(const std::string& text);
std::size_t parse_count(const std::string& text);
double parse_positive(const std::string& text);
ReplayMode parse_mode(const std::string& text);
io::Crs parse_crs(const std::string& text);
std::string parse_encoding(const std::string& text);

/// Whether the text names a file that exists, or ends in an extension.
bool is_file_name(const std::string& text);

Extent parse_extent(const std::string& text);
ValueRange parse_range(const std::string& text);
Length parse_width(const std::string& text);

/// A passage's name, or else a file's.
Opening parse_opening(const std::string& text);

/// The names between commas.
Names parse_names(const std::string& text);

/// The names of two columns, or of one column of well-known text.
Names parse_end_columns(const std::string& text);

/// Files, whose extensions must name a format.
std::string parse_table_name(const std::string& path);
std::string parse_raster_name(const std::string& path);
std::string parse_table_or_raster_name(const std::string& path);
std::string parse_map_name(const std::string& path);

}  // namespace nearway::cli
