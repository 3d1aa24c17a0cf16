// Packed files, which are known by their content, and how GDAL finds what is in them.
#pragma once

#include <cstdint>
#include <string>

#include "io/text/bytes.h"
#include "io/text/text.h"

namespace nearway::io {

/// Whether a file is a zip archive, other than one that a GIS driver opens as it is.
bool is_archive(const std::string& path);

/// Whether a file in an archive has the extension of a common GIS format, and so goes before
/// others.
bool is_gis_name(const std::string& entry);

/// GDAL's name for a file that exists and is no archive, through gzip if need be.
std::string location_of(const std::string& path);

/// Throws Error if a file is packed, and is damaged or beyond the limit.
void check_packing(const std::string& path);

/// All that a gzip file, or an entry of a zip archive, unpacks to. Throws Error if that is damaged,
/// or beyond the limit.
std::string unpacked(const std::string& path, const std::string& entry);

class Archive {
 public:
  /// Throws Error if it cannot be listed.
  explicit Archive(const std::string& path);
  /// Opens an archive by GDAL's name for it, since it may lie in another archive.
  Archive(std::string name, const std::string& location);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// GDAL's name for the archive itself.
  [[nodiscard]] const std::string& location() const { return location_; }

  /// The archive's files with their folders, and any File Geodatabase, but nothing hidden or empty.
  [[nodiscard]] const Names& entries() const { return entries_; }
  /// The outermost folders that are Zarr stores. The archive itself is the empty name.
  [[nodiscard]] const Names& stores() const { return stores_; }
  [[nodiscard]] std::string location(const std::string& entry) const {
    return entry.empty() ? root_ : root_ + "/" + entry;
  }

  /// Throws Error if the sizes that it states are beyond the limit.
  void check_size() const;

  /// An entry's bytes, which may outlive the archive. Reading throws Error if the entry is damaged.
  [[nodiscard]] Bytes open(const std::string& entry) const;

 private:
  std::string name_;
  std::string location_;
  std::string root_;
  Names entries_;
  Names stores_;
  std::uint64_t unpacked_ = 0;
};

}  // namespace nearway::io
