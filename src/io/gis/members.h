// The files that an argument FILE or FILE:NAME stands for: itself, or some of those packed in it.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "io/gis/formats.h"

namespace nearway::io {

/// The file of an argument: "book.xlsx" for "book.xlsx:Sites", unless a file has that name.
std::string file_of(const std::string& argument);

/// The NAME of FILE:NAME, or an empty text.
std::string name_in(const std::string& argument);

/// Whether two names differ at most in their Unicode form, and in the case of ASCII letters.
bool same_part(std::string_view a, std::string_view b);

/// Whether a part of a file has that name, with or without its folder and its extension.
bool goes_by(const std::string& part, const std::string& wanted);

/// The order of files: by their names, with bio_2 before bio_10.
std::string sorting_key(const std::string& path);

struct Member {
  std::string path;      ///< For messages: "era5.zip:data_0.nc".
  std::string location;  ///< For GDAL.
  Format format;
  std::string part = {};  ///< The layer, variable or band in it that was named.
  std::string file = {};  ///< The file on disk, which may be packed.
};

/// Never empty. Throws Error if the file is missing, or is an archive with nothing known in it.
std::vector<Member> members_of(const std::string& argument);

/// Whether GDAL would open the file, though it belongs to another.
bool is_sidecar(const std::string& path, const Format& format);

/// Removes the files that only come with the data, such as a preview or an index. If `is_usual`
/// holds for the paths of some, only those stay. Otherwise those of the best kind do: data that can
/// be read, then images, then what cannot be read.
void keep_data(std::vector<Member>& members,
               const std::function<bool(const std::string&)>& is_usual);

/// Throws Error, which says how to name one of them.
[[noreturn]] void fail_to_choose(const std::string& file, const std::vector<Member>& members);

/// The first member's format. It is unknown for a pipe, and if `members_of` would throw.
Format format_of(const std::string& argument);

}  // namespace nearway::io
