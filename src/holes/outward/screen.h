// The sites on both sides of an edge, as a screen: a beam passes only where none of them is clearly
// nearer than its lamp. Of many sites in a triangle, few pass any of its screens.
//
// Where a site is clearly nearer than a lamp is convex, so two points prove it for all between
// them. Every cut has that proof, and the rest of this is only a search for good ones.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "base/put_first.h"
#include "holes/outward/beam.h"

namespace nearway {

template <class Metric>
class Screen {
 public:
  using Vector = typename Metric::Vector;

  struct Candidate {
    Vector embedded;
    std::uint32_t index;
  };

  /// There must be some sites, which it reorders. Calls `pass(index)` for all that may be the
  /// nearest somewhere on the edge, perhaps more than once.
  Screen(const Terrain<Metric>& terrain, EdgeId edge, std::span<Candidate> sites, auto pass)
      : terrain_(&terrain),
        ruler_(terrain.mesh().point(terrain.mesh()[forward(edge)].left),
               terrain.mesh().point(terrain.mesh()[forward(edge)].right)) {
    posts_.push_back(post_at(0));
    std::ptrdiff_t tests_left = kTestsPerSite * std::ssize(sites);
    extend(post_at(ruler_.length()), sites, tests_left, pass);
  }

  /// Narrows a cone that crosses the edge. False if nothing is left of it.
  bool clip(const Lamp<Metric>& from, HalfEdgeId entry, Point& left, Point& right) const {
    const auto [first, last] = gap_for(from.embedded);
    if (first == last) return false;
    const HalfEdges& mesh = terrain_->mesh();
    const auto is_left_of = [&](Point a, Point b) {
      return Metric::orientation(from.point, b, a) > 0;
    };
    for (const std::size_t post : {first, last}) {
      if (post == 0 || post + 1 == posts_.size()) continue;
      // Just before the edge, so that a ray which grazes it is beaten by the time it crosses.
      const Point side = ruler_.astride(posts_[post].position,
                                        terrain_->margin(0) / 16)[is_forward(entry) ? 1 : 0];
      if (!is_left_of(mesh.point(mesh[entry].left), side) ||
          !is_left_of(side, mesh.point(mesh[entry].right)))
        continue;
      if ((post == first) == is_forward(entry)) {
        if (is_left_of(left, side)) left = side;
      } else if (is_left_of(side, right)) {
        right = side;
      }
    }
    return is_left_of(left, right);
  }

 private:
  /// A stretch with no more sites than this is not halved.
  static constexpr std::size_t kFew = 3;
  /// Sites that tie would be tested for ever.
  static constexpr std::ptrdiff_t kTestsPerSite = 32;

  struct Post {
    double position;
    Vector embedded;
    Vector guard = {};  ///< The nearest site to the middle of the stretch that starts here.
  };

  [[nodiscard]] Post post_at(double position) const {
    return {position, Metric::embed(ruler_.at(position))};
  }

  /// Anything with a greater squared chord is clearly farther from the post than the guard is.
  [[nodiscard]] double reach(const Vector& guard, const Post& post) const {
    const double distance = Metric::rough_distance(guard, post.embedded);
    return squared_chord_of<Metric>(distance + terrain_->margin(distance));
  }

  /// From the last post.
  void extend(const Post& end, std::span<Candidate> sites, std::ptrdiff_t& tests_left, auto& pass) {
    const Post start = posts_.back();
    const Post middle = post_at((start.position + end.position) / 2);
    const Vector guard = std::ranges::min(sites, {}, [&](const Candidate& site) {
                           return squared_chord(site.embedded, middle.embedded);
                         }).embedded;
    const double at_start = reach(guard, start);
    const double at_end = reach(guard, end);
    tests_left -= std::ssize(sites);
    sites = sites.first(put_first(sites, [&](const Candidate& site) {
      return std::min(squared_chord(site.embedded, start.embedded) - at_start,
                      squared_chord(site.embedded, end.embedded) - at_end) <= 0;
    }));
    if (sites.size() > kFew && tests_left > 0 &&
        end.position - start.position > terrain_->margin(ruler_.length())) {
      extend(middle, sites, tests_left, pass);
      return extend(end, sites, tests_left, pass);
    }
    for (const Candidate& site : sites) pass(site.index);
    posts_.back().guard = guard;
    posts_.push_back(end);
  }

  /// The two posts outside which the lamp is beaten. They are the same if it is everywhere.
  [[nodiscard]] std::pair<std::size_t, std::size_t> gap_for(const Vector& lamp) const {
    const auto beats = [&](std::size_t stretch, std::size_t from, std::size_t to) {
      return std::ranges::all_of(std::array{from, to}, [&](std::size_t post) {
        return squared_chord(lamp, posts_[post].embedded) >
               reach(posts_[stretch].guard, posts_[post]);
      });
    };
    std::size_t first = 0;
    std::size_t last = posts_.size() - 1;
    for (std::size_t low = first; low < last;) {
      const std::size_t stretch = (low + last) / 2;
      beats(stretch, stretch, last) ? last = stretch : low = stretch + 1;
    }
    for (std::size_t high = last; first < high;) {
      const std::size_t stretch = (first + high) / 2;
      beats(stretch, stretch + 1, first) ? first = stretch + 1 : high = stretch;
    }
    return {first, last};
  }

  const Terrain<Metric>* terrain_;
  typename Metric::Ruler ruler_;
  std::vector<Post> posts_;
};

}  // namespace nearway
