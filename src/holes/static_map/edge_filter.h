// The sites on both sides of an edge, as a filter: a cone passes only where none of them is clearly
// nearer than its root.
//
// The edge is halved at *posts*, until few sites can be the nearest on each stretch. A stretch's
// *guard* is the site nearest to its middle. The region where a guard is clearly nearer than a root
// is convex, so two posts prove it for all between them. Every cut has that proof, and the rest of
// this file only searches for good cuts.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "base/put_first.h"
#include "base/stop.h"
#include "holes/core/cone.h"
#include "holes/core/measured_mesh.h"
#include "nearway/index.h"

namespace nearway {

template <class Metric>
class EdgeFilter {
 public:
  using Vector = typename Metric::Vector;

  struct Candidate {
    Vector embedded;
    SiteId id;
  };

  /// Reorders the sites. Calls `pass(id)`, perhaps more than once, for each site that may be the
  /// nearest somewhere on the edge.
  EdgeFilter(const MeasuredMesh<Metric>& mesh, EdgeId edge, std::span<Candidate> sites, auto pass)
      : mesh_(&mesh),
        ruler_(mesh.point(mesh[forward(edge)].left), mesh.point(mesh[forward(edge)].right)) {
    NEARWAY_ASSERT(!sites.empty());
    posts_.push_back(post_at(0));
    std::ptrdiff_t tests_left = kTestsPerSite * std::ssize(sites);
    extend(post_at(ruler_.length()), sites, tests_left, pass);
  }

  /// Narrows a cone that crosses the edge. False if nothing is left of the cone.
  bool clip(const EmbeddedRoot<Metric>& root, HalfEdgeId entry, Point& left, Point& right) const {
    stop_point(8);
    const auto [first, last] = gap_for(root.embedded);
    if (first == last) return false;
    const HalfEdges& mesh = *mesh_;
    for (const std::size_t post : {first, last}) {
      if (post == 0 || post + 1 == posts_.size()) continue;
      // Just before the edge, so that a ray which grazes it is beaten by the time it crosses.
      const Point side =
          ruler_.astride(posts_[post].position,
                         rounding::kAstride * mesh_->margins().scale)[is_forward(entry) ? 1 : 0];
      if (!is_left_of<Metric>(root, mesh.point(mesh[entry].left), side) ||
          !is_left_of<Metric>(root, side, mesh.point(mesh[entry].right)))
        continue;
      if ((post == first) == is_forward(entry)) {
        if (is_left_of<Metric>(root, left, side)) left = side;
      } else if (is_left_of<Metric>(root, side, right)) {
        right = side;
      }
    }
    return is_left_of<Metric>(root, left, right);
  }

 private:
  /// A stretch with no more sites than this is not halved.
  static constexpr std::size_t kFewSites = 3;
  /// A budget for the halving, since sites that tie would be tested for ever.
  static constexpr std::ptrdiff_t kTestsPerSite = 32;

  struct Post {
    double position;
    Vector embedded;
    Vector guard = {};  ///< The guard of the stretch that starts here.
  };

  [[nodiscard]] Post post_at(double position) const {
    return {position, Metric::embed(ruler_.at(position))};
  }

  /// Anything with a greater squared chord is clearly farther from the post than the guard is.
  [[nodiscard]] double beaten_beyond(const Vector& guard, const Post& post) const {
    const double distance = Metric::rough_distance(guard, post.embedded);
    return squared_chord_of<Metric>(distance + mesh_->margin(distance));
  }

  /// Adds the posts from the last one up to `end`, given the sites that may be nearest there.
  void extend(const Post& end, std::span<Candidate> sites, std::ptrdiff_t& tests_left, auto& pass) {
    const Post start = posts_.back();
    const Post middle = post_at((start.position + end.position) / 2);
    const Vector guard = std::ranges::min(sites, {}, [&](const Candidate& site) {
                           return squared_chord(site.embedded, middle.embedded);
                         }).embedded;
    const double at_start = beaten_beyond(guard, start);
    const double at_end = beaten_beyond(guard, end);
    tests_left -= std::ssize(sites);
    sites = sites.first(put_first(sites, [&](const Candidate& site) {
      return std::min(squared_chord(site.embedded, start.embedded) - at_start,
                      squared_chord(site.embedded, end.embedded) - at_end) <= 0;
    }));
    if (sites.size() > kFewSites && tests_left > 0 &&
        end.position - start.position > mesh_->margin(ruler_.length())) {
      extend(middle, sites, tests_left, pass);
      return extend(end, sites, tests_left, pass);
    }
    for (const Candidate& site : sites) pass(site.id);
    posts_.back().guard = guard;
    posts_.push_back(end);
  }

  /// The two posts outside which the root is beaten. They are one if it is beaten everywhere.
  [[nodiscard]] std::pair<std::size_t, std::size_t> gap_for(const Vector& root) const {
    const auto beats = [&](std::size_t stretch, std::size_t from, std::size_t to) {
      return std::ranges::all_of(std::array{from, to}, [&](std::size_t post) {
        return squared_chord(root, posts_[post].embedded) >
               beaten_beyond(posts_[stretch].guard, posts_[post]);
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

  const MeasuredMesh<Metric>* mesh_;
  typename Metric::Ruler ruler_;
  std::vector<Post> posts_;
};

}  // namespace nearway
