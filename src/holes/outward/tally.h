// The wanted sites among those reached so far, when a site may be reached again by a shorter way.
#pragma once

#include <algorithm>
#include <iterator>
#include <set>
#include <unordered_map>
#include <utility>

#include "search/collector.h"

namespace nearway {

class Tally {
 public:
  explicit Tally(Wanted wanted) : wanted_(wanted), limit_(wanted.max_distance) {}

  [[nodiscard]] bool is_full() const { return size() == wanted_.k; }
  [[nodiscard]] double limit() const { return limit_; }
  [[nodiscard]] bool wants(double distance) const {
    return is_full() ? distance < limit_ : distance <= limit_;
  }

  void offer(SiteId site, double distance) {
    if (!wants(distance)) return;
    wanted_.k <= kFew ? add_to_few({site, distance}) : add_to_many({site, distance});
  }

  void offer_to(Collector<Neighbor>& found) const {
    for (const Neighbor& neighbor : std::span(few_).first(few_size_)) found.offer(neighbor);
    for (const auto& [distance, site] : many_) found.offer({site, distance});
  }

 private:
  static constexpr std::size_t kFew = 16;

  [[nodiscard]] std::size_t size() const { return few_size_ + many_.size(); }

  void add_to_few(Neighbor neighbor) {
    std::size_t at = 0;
    while (at < few_size_ && few_[at].site != neighbor.site) ++at;
    if (at < few_size_ && few_[at].distance <= neighbor.distance) return;
    if (at == few_size_) at = is_full() ? at - 1 : few_size_++;
    for (; at > 0 && few_[at - 1].distance > neighbor.distance; --at) few_[at] = few_[at - 1];
    few_[at] = neighbor;
    if (is_full()) limit_ = few_[few_size_ - 1].distance;
  }

  void add_to_many(Neighbor neighbor) {
    const auto [entry, is_new] = shortest_.try_emplace(neighbor.site, neighbor.distance);
    if (!is_new && entry->second <= neighbor.distance) return;
    many_.erase({std::exchange(entry->second, neighbor.distance), neighbor.site});
    many_.emplace(neighbor.distance, neighbor.site);
    if (many_.size() > wanted_.k) many_.erase(std::prev(many_.end()));
    if (is_full()) limit_ = many_.rbegin()->first;
  }

  Wanted wanted_;
  double limit_;
  /// Nearest first. Only one of the two serves.
  std::array<Neighbor, kFew> few_;
  std::size_t few_size_ = 0;
  std::set<std::pair<double, SiteId>> many_;
  std::unordered_map<SiteId, double> shortest_;
};

}  // namespace nearway
