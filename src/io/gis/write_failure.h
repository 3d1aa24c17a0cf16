// What the writers say when GDAL fails.
#pragma once

#include <cpl_error.h>

#include <string>
#include <string_view>

#include "io/gis/gdal_support.h"
#include "nearway/error.h"

namespace nearway::io {

[[noreturn]] inline void fail_as_short(const std::string& path) {
  throw Error("cannot write " + path + ": it came out short, as if the disk were full.");
}

/// GDAL's own refusals, as of a layer's name, are passed on. What SQLite or libtiff says is not:
/// once a write has failed, that is only the last of its consequences, such as a missing table.
[[noreturn]] inline void fail_to_write(const std::string& path) {
  const std::string_view reason = CPLGetLastErrorMsg();
  const auto says = [&](std::string_view words) { return reason.find(words) != reason.npos; };
  if (says("too many columns"))
    throw Error("cannot write " + path + ": there are too many columns for a GeoPackage.");
  if (says("sqlite3_") || says("failed to ") || says("I/O failure") || says("TIFF") ||
      says("_tiff"))
    fail_as_short(path);
  gdal::fail("cannot write " + path);
}

/// As `fail_to_write`, if GDAL has reported a failure.
inline void check_written(const std::string& path) {
  if (CPLGetLastErrorType() >= CE_Failure) fail_to_write(path);
}

}  // namespace nearway::io
