// Any bytes as a table of points: either a clear error, or rows that are sound, packed or not.
#include <zlib.h>

#include <array>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <optional>
#include <string>

#include "io/guess_columns.h"
#include "io/points.h"
#include "io/text/text_table.h"
#include "nearway/error.h"

namespace {

using namespace nearway;

std::string gzipped(std::string bytes) {
  z_stream stream{};
  deflateInit2(&stream, 1, Z_DEFLATED, 16 + 9, 1, Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, bytes.size()) + 64, '\0');
  stream.next_in = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  if (deflate(&stream, Z_FINISH) != Z_STREAM_END) std::abort();
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

void check_utf8(std::string_view text) {
  if (!io::guess_text(text).was_utf8()) std::abort();
}

/// None if they are refused.
std::optional<Names> ids_in(std::string bytes) {
  static const io::PointOptions options{.domain_may_be_lonlat = true, .keep = {"name"}};
  const io::Schema schema{[](const Names& row) { return !find_coordinates(row).empty(); },
                          [](const Names& row) { return io::guess_columns(row, false); }};
  try {
    auto lines = std::make_unique<io::LineReader>(io::LineReader::Text{"table", std::move(bytes)});
    static const std::array where{io::parse_condition("time!=2020-03-04")};
    const auto table =
        io::choose_rows(io::open_text_table(std::move(lines), schema, {}), where, true, {});
    io::PointReader reader(*table, "-", options);
    const io::PointFile file = io::read_rows(*table, reader, {});
    if (file.ids.size() != file.size()) std::abort();
    Names ids;
    for (std::size_t i = 0; i < file.size(); ++i) {
      if (io::has_coordinates(file.points[i]) && !is_finite(file.points[i])) std::abort();
      check_utf8(ids.emplace_back(file.ids[i]));
    }
    return ids;
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  check_utf8(io::guess_text(bytes).text);
  const std::optional<Names> ids = ids_in(bytes);
  if (size == 0 || !io::packing_of(bytes).empty()) return 0;

  std::string packed = gzipped(bytes);
  if (ids_in(packed) != ids) std::abort();
  // Damage past the mark is found, unless it changes nothing.
  packed[2 + data[0] % (packed.size() - 2)] ^= static_cast<char>(data[size - 1]);
  if (const auto damaged = ids_in(packed); damaged && damaged != ids) std::abort();
  return 0;
}
