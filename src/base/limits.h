// Sizes past which input is refused at once. They are far above real use, and listed in the manual.
#pragma once

#include <cstddef>

namespace nearway::limits {

inline constexpr std::size_t kVertices = 20'000'000;
/// The most crossings of one edge with another, beyond one for each vertex. There could be
/// quadratically many.
inline constexpr std::size_t kCrossings = 100'000;
/// The most pairs of edges that joining gaps compares, and the most patches that it adds.
inline constexpr std::size_t kJoinedPairs = 100'000'000;
inline constexpr std::size_t kPatches = 500'000;
/// In bytes: a row of a table, and a shape in well-known text.
inline constexpr std::size_t kRowLength = std::size_t{1} << 24;
inline constexpr std::size_t kShapeLength = std::size_t{1} << 30;
inline constexpr std::size_t kColumns = 20'000;
/// Brackets within brackets, in well-known text.
inline constexpr int kNesting = 24;
/// The most cells of a raster, over all its bands.
inline constexpr std::size_t kCells = 1'000'000'000;
inline constexpr std::size_t kMatrixPairs = 1'000'000'000;
/// Sites found by one batch of queries that want several each.
inline constexpr std::size_t kResults = 1'000'000'000;
/// Positions along all the tracks of one call.
inline constexpr std::size_t kPositions = 100'000'000;

}  // namespace nearway::limits
