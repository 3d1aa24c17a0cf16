// What a cone search looks for.
#pragma once

#include <concepts>
#include <cstdint>
#include <span>

#include "holes/core/cone.h"
#include "holes/core/covers.h"

namespace nearway {

/// The points within `radius` of the centre, in a straight line.
template <class Metric>
struct Ball {
  typename Metric::Vector centre;
  double radius = 0;
};

/// How much a search spends on the order and the pruning of its cones.
enum class Pacing : std::uint8_t {
  kBestFirst,   ///< A cone waits while others have lower bounds.
  kExhaustive,  ///< No cone waits, since all that is within the limit will be covered anyway.
  kNoBounds,    ///< No cone waits or takes bounds, since few corners will send cones on.
};

/// A goal derives from this, and hides the members that it has a use for.
template <class Metric>
struct GoalDefaults {
  static constexpr Pacing kPacing = Pacing::kBestFirst;

  /// If there are any balls, they hold everything that is wanted.
  static std::span<const Ball<Metric>> balls() { return {}; }

  /// False keeps the search out of a triangle, even one that it starts in.
  static bool may_enter(TriangleId /*triangle*/) { return true; }

  /// May narrow a cone as it crosses an edge. False drops the cone.
  static bool clip(const EmbeddedRoot<Metric>& /*root*/, HalfEdgeId /*entry*/, Point& /*left*/,
                   Point& /*right*/) {
    return true;
  }

  /// Whether a corner, reached straight from the point `before`, should send cones on.
  static bool turns_at(const Root& /*corner*/, Point /*before*/) { return true; }
};

template <class G, class Metric>
concept Goal = std::derived_from<G, GoalDefaults<Metric>> &&
    requires(G goal, TriangleId triangle, const ConeView<Metric>& cone) {
  // No longer path is wanted. The limit may fall as the search goes on.
  { goal.limit() } -> std::same_as<double>;
  // False keeps the search out of the pocket that the triangle is the mouth of.
  { goal.may_lie_in(triangle) } -> std::same_as<bool>;
  // The cone has entered the triangle.
  goal.visit(triangle, cone);
};

/// A goal may let a search pass over the covers that are dead ends, unless it may lie under one.
/// The vertices there then get no labels, or ones that are too long.
template <class G>
concept KnowsCovers = requires(G goal, CoverId cover) {
  { goal.may_lie_under(cover) } -> std::same_as<bool>;
};

/// A goal may also give a lower bound on the rest of the way from any vertex.
template <class G>
concept HasHeuristic = requires(G goal, VertexId vertex) {
  { goal.remaining(vertex) } -> std::same_as<double>;
};

}  // namespace nearway
