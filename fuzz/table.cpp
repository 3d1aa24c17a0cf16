// Any bytes as a table of points: either a clear error, or rows that are sound.
#include <cstdint>
#include <cstdlib>
#include <memory>

#include "io/points.h"
#include "io/text_table.h"
#include "nearway/error.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace nearway;
  static const io::PointOptions options{.domain_may_be_lonlat = true, .keep = {"name"}};
  const io::Schema schema{[](const io::Names& row) { return !io::find_axes(row).empty(); },
                          [](const io::Names& row) { return io::guess_columns(row, false); }};
  try {
    auto lines =
        std::make_unique<io::LineReader>(io::LineReader::Text{"table", {data, data + size}});
    const auto table = io::open_text_table(std::move(lines), schema, {});
    io::PointReader reader(*table, "-", options);
    const io::PointFile file = io::read_rows(*table, reader, {});
    if (file.ids.size() != file.size()) std::abort();
    for (const Point point : file.points) {
      if (io::is_usable(point) && !is_finite(point)) std::abort();
    }
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
