// Any bytes as a number, an angle, a point, and a domain in well-known text.
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "io/axes.h"
#include "io/domain_file.h"
#include "io/numbers.h"
#include "nearway/error.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace nearway;
  const std::string text(data, data + size);
  const auto spelled = io::read_number(text);
  if (spelled && !std::isfinite(spelled->value)) std::abort();
  if (const auto plain = io::parse_number(text); plain && spelled && spelled->value != *plain)
    std::abort();
  if (const auto degrees = io::read_degrees(text, "NS"); degrees && std::isnan(*degrees))
    std::abort();
  io::read_wkt_point(text);
  try {
    io::LineReader lines(io::LineReader::Text{"shape", text});
    io::read_wkt(lines);
  } catch (const Error&) {
    return 0;
  }
  return 0;
}
