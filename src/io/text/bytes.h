// Where a reader's bytes come from: a file, a pipe, or what one of those unpacks to.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace nearway::io {

/// Fills the start of some room with what has arrived, and returns how much. 0 is the end.
using Bytes = std::function<std::size_t(std::span<char>)>;

/// Whether a path is "-" or a pipe, whose writer may be waiting for an answer.
bool is_stream(const std::string& path);

/// Throws Error if nothing has this path.
void check_exists(const std::string& path);

/// "-" is standard input. Throws Error, under that `name`, if the file cannot be read.
Bytes open_bytes(const std::string& path, const std::string& name);

/// What the first bytes show a file to be packed with: "gzip", "zip", another, or nothing.
std::string_view packing_of(std::string_view start);

/// The `packing_of` a file's first bytes. Nothing unless the path is a plain file.
std::string_view packing_of_file(const std::string& path);

/// What `start` and then `rest` unpack to. It throws Error if they are damaged or cut short.
Bytes gunzipped(std::string start, Bytes rest, std::string name);

/// Throws Error if that is beyond the limit for so few packed bytes.
void check_unpacked(const std::string& name, std::uint64_t unpacked, std::uint64_t packed);

}  // namespace nearway::io
