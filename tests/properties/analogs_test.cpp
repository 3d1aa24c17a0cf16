#include "nearway/analogs.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <vector>

#include "properties/judge.h"
#include "support/seeds.h"

namespace nearway::testing {
namespace {

constexpr int kMissing = std::numeric_limits<int>::min();

/// A variable in whole tenths, so that brute force can judge the boundary with integers.
struct Tenths {
  std::vector<int> past = {};
  std::vector<int> present = {};
  std::vector<int> tolerances = {};
};

std::vector<double> as_decimals(const std::vector<int>& tenths) {
  std::vector<double> values;
  for (const int value : tenths) values.push_back(value == kMissing ? NAN : value / 10.0);
  return values;
}

class Migration {
 public:
  Migration(Scene& scene, std::size_t variables, bool per_place)
      : scene_(scene), random_(scene.random()), per_place_(per_place) {
    past_ = scene.queries(random_.integer(1, 300));
    present_ = scene.sites(random_.integer(0, 600));
    options_.strict = random_.chance(0.3);
    options_.backward = random_.chance(0.3);
    if (random_.chance(0.2)) {
      options_.max_distance = straight_distance(past_[0], scene.queries(1)[0]) * 0.77;
    }
    while (tenths_.size() < variables) tenths_.push_back(random_variable());
  }

  /// Returns the number of places checked.
  std::size_t check() {
    std::vector<std::vector<double>> columns;
    columns.reserve(3 * tenths_.size());
    std::vector<Variable> variables;
    for (const Tenths& tenths : tenths_) {
      variables.push_back({columns.emplace_back(as_decimals(tenths.past)),
                           columns.emplace_back(as_decimals(tenths.present)),
                           per_place_ ? 0 : tenths.tolerances[0] / 10.0});
      if (per_place_)
        variables.back().tolerances = columns.emplace_back(as_decimals(tenths.tolerances));
    }
    const Domain domain = domain_of(scene_);
    const std::vector<Analog> on = find_analogs(domain, past_, present_, variables, options_);
    options_.shortcut = false;
    const std::vector<Analog> off = find_analogs(domain, past_, present_, variables, options_);

    const std::vector<Point>& sources = options_.backward ? present_ : past_;
    targets_ = scene_.reference().places(options_.backward ? past_ : present_);
    EXPECT_EQ(on.size(), sources.size());
    for (std::size_t i = 0; i < sources.size() && !::testing::Test::HasFailure(); ++i) {
      SCOPED_TRACE(text_of(sources[i]));
      const std::vector<double> distances = distances_to_alike(i, sources[i]);
      expect_nearest(i, on.at(i), distances);
      expect_nearest(i, off.at(i), distances);
    }
    return sources.size();
  }

 private:
  /// Noise, or a slope with noise, on a base that makes the decimals round badly.
  Tenths random_variable() {
    const int base = random_.pick(std::vector{0, -30, 2731, 1000000});
    const int noise = random_.integer(1, 20);
    const Bounds bounds = Bounds::of(past_);
    const double height = bounds.high.y - bounds.low.y;
    const double slope = random_.chance(0.5) && height > 0 ? 20 / height : 0;
    const auto value = [&](Point place) {
      if (random_.chance(0.02)) return kMissing;
      const double rise = std::clamp(slope * (place.y - bounds.low.y), -50.0, 50.0);
      return base + static_cast<int>(rise) + random_.integer(0, noise);
    };
    Tenths tenths;
    const int usual = random_.integer(0, 6);
    for (const Point place : past_) {
      tenths.past.push_back(value(place));
      tenths.tolerances.push_back(!per_place_            ? usual
                                  : random_.chance(0.02) ? kMissing
                                                         : random_.integer(0, 2 * usual));
    }
    for (const Point place : present_) tenths.present.push_back(value(place));
    return tenths;
  }

  [[nodiscard]] bool is_valid(std::size_t place, bool is_past) const {
    return std::ranges::none_of(tenths_, [&](const Tenths& tenths) {
      if (!is_past) return tenths.present[place] == kMissing;
      return tenths.past[place] == kMissing || tenths.tolerances[place] == kMissing;
    });
  }

  [[nodiscard]] bool are_alike(std::size_t past, std::size_t present) const {
    return is_valid(past, true) && is_valid(present, false) &&
           std::ranges::all_of(tenths_, [&](const Tenths& tenths) {
             return std::abs(tenths.past[past] - tenths.present[present]) <=
                    tenths.tolerances[past] - (options_.strict ? 1 : 0);
           });
  }

  /// Infinite for each target that is not alike.
  [[nodiscard]] std::vector<double> distances_to_alike(std::size_t source, Point at) const {
    const Reference::Place place = scene_.reference().place(at);
    std::vector<double> distances;
    for (std::size_t target = 0; target < targets_.size(); ++target) {
      const bool alike = options_.backward ? are_alike(target, source) : are_alike(source, target);
      distances.push_back(alike ? scene_.reference().between(place, targets_[target]) : INFINITY);
    }
    return distances;
  }

  void expect_nearest(std::size_t source, const Analog& analog,
                      const std::vector<double>& distances) const {
    if (!is_valid(source, !options_.backward)) {
      EXPECT_EQ(analog.status, Analog::Status::kInvalid);
      return;
    }
    const double best = distances.empty() ? INFINITY : *std::ranges::min_element(distances);
    const double slack = scene_.reference().tolerance(best);
    if (analog.status != Analog::Status::kOk) {
      EXPECT_EQ(analog.status, Analog::Status::kNoMatch);
      EXPECT_TRUE(std::isinf(best) || best > options_.max_distance - slack) << best;
      return;
    }
    ASSERT_TRUE(std::isfinite(best));
    EXPECT_LE(analog.distance, options_.max_distance);
    EXPECT_NEAR(analog.distance, best, slack);
    EXPECT_NEAR(distances.at(analog.place), best, slack);
  }

  Scene& scene_;
  Random& random_;
  bool per_place_;
  std::vector<Point> past_;
  std::vector<Point> present_;
  std::vector<Tenths> tenths_;
  AnalogOptions options_;
  std::vector<Reference::Place> targets_;
};

void check_migrations(std::size_t variables, bool per_place) {
  for_each_world(80, [&](Scene& scene) { return Migration(scene, variables, per_place).check(); });
}

TEST(AnalogProperty, IsExactWithOneVariable) { check_migrations(1, false); }
TEST(AnalogProperty, IsExactWithThreeVariables) { check_migrations(3, false); }
TEST(AnalogProperty, IsExactWithAToleranceForEachPlace) { check_migrations(1, true); }
TEST(AnalogProperty, IsExactWithTwoTolerancesForEachPlace) { check_migrations(2, true); }

}  // namespace
}  // namespace nearway::testing
