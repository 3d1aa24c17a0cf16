// What the metrics share. A metric says how long things are, which rounds, and which way they turn,
// which is exact. `Plane` documents its members.
#pragma once

namespace nearway {

/// The difference and the sum of a point's distances from two others.
struct DistancePair {
  double difference;
  double sum;
};

/// A point as a metric's `Ruler` sees it: where its perpendicular meets the ruler's line, and how
/// long that is, whichever side it is on.
struct Foot {
  double along = 0;
  double height = 0;
};

}  // namespace nearway
