// Any bytes as the makings of a zip archive of tables: either a clear error, or sound rows.
//
// The first byte chooses the form. Bytes 0xFF cut the rest into two tables, and the attributes and
// the elements of the core in a meta.xml.
#include <cpl_vsi.h>
#include <fmt/format.h>
#include <unistd.h>

#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

#include "io/gis/gdal_support.h"
#include "io/points.h"
#include "io/text/encoding.h"
#include "nearway/error.h"
#include "pieces.h"

namespace {

using namespace nearway;
namespace fs = std::filesystem;

struct ScratchFile {
  std::string path = fs::temp_directory_path() / fmt::format("nearway-fuzz-{}.zip", getpid());
  fs::file_time_type time = fs::file_time_type::clock::now();

  ~ScratchFile() { unlink(path.c_str()); }

  void pack(const std::string& name, const std::string& bytes) const {
    VSILFILE* file = VSIFOpenL(fmt::format("/vsizip/{}/{}", path, name).c_str(), "wb");
    if (file == nullptr) std::abort();
    VSIFWriteL(bytes.data(), 1, bytes.size(), file);
    VSIFCloseL(file);
  }

  void damage(std::size_t at, char byte) const {
    std::fstream file(path, std::ios::in | std::ios::out | std::ios::binary);
    // Past the mark, or it would be read as text.
    file.seekp(static_cast<std::streamoff>(4 + at % (fs::file_size(path) - 4))).put(byte);
  }

  /// GDAL lists an archive again only if it is newer.
  void touch() { fs::last_write_time(path, time += std::chrono::seconds(2)); }
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size < 4) return 0;
  const Names pieces = pieces_of(std::span(data, size).subspan(4), 4);

  static ScratchFile zip;
  io::gdal::silence();
  fs::remove(zip.path);
  zip.pack("a.txt", pieces[0]);
  zip.pack("b.txt", pieces[1]);
  if ((data[0] & 1) != 0) {
    zip.pack("meta.xml",
             fmt::format("<archive><core{}>{}<files><location>a.txt</location></files><field "
                         "index='1' term='x'/><field index='2' term='y'/></core></archive>",
                         pieces[2], pieces[3]));
  }
  if ((data[0] & 6) == 6) zip.damage(data[1] * 256U + data[2], static_cast<char>(data[3]));
  zip.touch();

  try {
    const io::PointFile file = io::read_points(zip.path + ((data[0] & 8) != 0 ? ":b" : ""),
                                               {.domain_may_be_lonlat = true});
    if (file.ids.size() != file.size()) std::abort();
    for (std::size_t i = 0; i < file.size(); ++i) {
      if (!io::guess_text(file.ids[i]).was_utf8()) std::abort();
    }
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
