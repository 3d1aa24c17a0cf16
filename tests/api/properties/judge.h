// Follows a history by brute force, and says whether an index's answers are right.
#pragma once

#include <gtest/gtest.h>

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "api/properties/history.h"
#include "api/properties/subject.h"
#include "support/reference.h"

namespace nearway::testing {

/// With every digit, so that a failure can be typed back in.
std::string text_of(Point point);

class Judge {
 public:
  Judge(const Reference& reference, const History& history);

  /// Makes the step's updates and solves its queries.
  void advance(const Step& step);

  /// Whether these are right answers to the latest step. Among ties, any site is right.
  [[nodiscard]] ::testing::AssertionResult accepts(const Rows& rows) const;

 private:
  struct Solution {
    Point query;
    std::optional<Reference::Place> place = {};  ///< None outside the domain.
    std::vector<double> distances = {};          ///< Those that may be named, in order.
    std::size_t required = 0;  ///< The others are too near `max_distance` to call.
  };

  void insert(std::span<const Point> sites);
  void remove(SiteId id);
  [[nodiscard]] Solution solve(Point query) const;

  /// What is wrong with a row, or nothing.
  [[nodiscard]] std::string fault(const Solution& solution, std::span<const Neighbor> row) const;

  const Reference& reference_;
  std::vector<Reference::Place> places_;  ///< Of the live sites.
  std::vector<SiteId> ids_;               ///< Of `places_`.
  std::unordered_map<SiteId, std::size_t> slots_;
  SiteId next_id_ = 0;
  int steps_done_ = 0;
  Wanted wanted_;
  std::vector<Solution> solutions_;
};

}  // namespace nearway::testing
