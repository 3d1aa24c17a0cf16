// The coast is text in the program, so that no package has a file to find. It is a list of whole
// numbers, written as in Google's encoded polylines. scripts/pack-world.py makes it.
#include "nearway/world.h"

#include <cstddef>
#include <cstdint>
#include <string>

namespace nearway {
namespace {

constexpr double kStepsPerDegree = 10'000;

constexpr const char* kPackedLand[] = {
#include "features/world_land.inc"
};

class LandUnpacker {
 public:
  LandUnpacker() {
    for (const char* line : kPackedLand) text_ += line;
  }

  std::vector<Polygon> polygons() {
    std::vector<Polygon> all(count());
    for (Polygon& polygon : all) {
      polygon.holes.resize(count());
      polygon.outer = ring();
      for (Ring& hole : polygon.holes) hole = ring();
    }
    return all;
  }

 private:
  /// Each vertex is given by its steps east and north of the vertex before it.
  Ring ring() {
    Ring points(count());
    for (Point& point : points) {
      east_ += number();
      north_ += number();
      point = {east_ / kStepsPerDegree, north_ / kStepsPerDegree};
    }
    return points;
  }

  std::size_t count() { return static_cast<std::size_t>(number()); }

  /// Each character from '?' on holds five bits, the lowest first, and a sixth that says whether
  /// more follow. The number's lowest bit is its sign.
  std::int32_t number() {
    std::int32_t bits = 0;
    for (int shift = 0;; shift += 5) {
      const std::int32_t digit = text_[next_++] - '?';
      bits |= (digit % 32) << shift;
      if (digit < 32) return bits % 2 == 0 ? bits / 2 : ~(bits / 2);
    }
  }

  std::string text_;
  std::size_t next_ = 0;
  std::int32_t east_ = 0;
  std::int32_t north_ = 0;
};

}  // namespace

std::vector<Polygon> world_land() { return LandUnpacker().polygons(); }

}  // namespace nearway
