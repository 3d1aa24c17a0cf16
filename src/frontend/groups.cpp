#include "frontend/groups.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "parsing/text.h"

namespace nearway::frontend {
namespace {

/// More than other messages name, since the user must find each of these points to mend it.
constexpr std::size_t kMostNamed = 40;

}  // namespace

void Groups::add(std::span<const Point> points,
                 const std::function<std::string(std::size_t)>& name_of, const Batch& batch) {
  if (points.empty() || checker_.domain().info().parts < 2) return;
  const std::vector<std::int64_t> parts = checker_.domain().part(points, batch);
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (parts[i] < 0) continue;
    Group& group = groups_[parts[i]];
    // The largest part's points are never the ones that are cut off.
    if (parts[i] == 0 || std::ranges::find(group.points, points[i]) != group.points.end()) continue;
    if (group.points.size() == kMostNamed) {
      ++group.unnamed;
    } else {
      group.points.push_back(points[i]);
      group.names.push_back(name_of(i));
    }
  }
}

std::optional<Warning> Groups::warning(std::string place) const {
  if (groups_.size() < 2) return std::nullopt;
  Names names;
  std::size_t count = 0;
  for (auto group = std::next(groups_.begin()); group != groups_.end(); ++group) {
    names.insert(names.end(), group->second.names.begin(), group->second.names.end());
    count += group->second.names.size() + group->second.unnamed;
  }
  const Spelling& spell = checker_.setting().spell;
  // Keeping the largest part is no cure if even the main group is not in it.
  const std::string snap =
      groups_.contains(0)
          ? fmt::format(" To move points from ponds or islets to the largest part, use {} with {}.",
                        spell("parts", "1"), spell("snap", {}))
          : "";
  return Warning{
      Warning::Code::kCutOff, std::move(place),
      fmt::format("the points lie in {} groups that cannot reach each other. {} cut off from the "
                  "rest: {}.{} To connect parts, widen the domain, or use {}.",
                  with_commas(groups_.size()), counted(count, "is", "are"),
                  listed(names, count, kMostNamed), snap, spell("open", {}))};
}

}  // namespace nearway::frontend
