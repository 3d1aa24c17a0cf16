// Any bytes as a number, an angle, a point, times, a unit, and a domain in well-known text.
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "io/gis/domain_file.h"
#include "nearway/coordinates.h"
#include "nearway/error.h"
#include "nearway/shapes.h"
#include "nearway/times.h"
#include "parsing/numbers.h"
#include "parsing/units.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace nearway;
  const std::string text(data, data + size);
  const auto spelled = read_number(text);
  if (spelled && !std::isfinite(spelled->value)) std::abort();
  if (const auto plain = parse_number(text); plain && spelled && spelled->value != *plain)
    std::abort();
  if (const auto degrees = read_degrees(text, "NS"); degrees && std::isnan(*degrees)) std::abort();
  read_wkt_point(text);
  if (units_differ(text, text) || io::composed(io::composed(text)) != io::composed(text))
    std::abort();
  try {
    const Names cells{text.substr(0, size / 2), text.substr(size / 2)};
    read_times(cells, std::nullopt, io::spell_option);
  } catch (const Error&) {
    // They are no times, but may be a shape.
  }
  try {
    io::LineReader lines(io::LineReader::Text{"shape", text});
    io::DomainFile file = io::read_wkt(lines);
    join(enclose({std::move(file.polygons), std::move(file.lines)}, size % 2 == 0), 1,
         size % 2 == 0);
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
