#include "geometry/octahedron.h"

#include <cstdint>

namespace nearway {

// Coordinates are whole numbers of 2^-52, up to 2^53. The determinant needs 160 bits, so each
// minor is taken in two halves.
int exact_orientation(Vector3 a, Vector3 b, Vector3 c) {
  __extension__ using Wide = __int128;
  constexpr int kHalf = 54;
  constexpr Wide kLowHalf = (Wide{1} << kHalf) - 1;
  const auto whole = [](double coordinate) {
    return Wide{static_cast<std::int64_t>(coordinate * 0x1p52)};
  };
  Wide high = 0;
  Wide low = 0;
  const auto add = [&](double factor, Wide minor) {
    high += whole(factor) * (minor >> kHalf);
    low += whole(factor) * (minor & kLowHalf);
  };
  add(a.x, whole(b.y) * whole(c.z) - whole(b.z) * whole(c.y));
  add(a.y, whole(b.z) * whole(c.x) - whole(b.x) * whole(c.z));
  add(a.z, whole(b.x) * whole(c.y) - whole(b.y) * whole(c.x));
  high += low >> kHalf;
  return high < 0 ? -1 : high > 0 || (low & kLowHalf) != 0 ? 1 : 0;
}

}  // namespace nearway
