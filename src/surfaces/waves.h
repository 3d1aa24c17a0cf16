// Distances from some places of a component to very many, by one cone search from each: a *wave*.
// Cones serve any component, so one with no holes gets them here too.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>

#include "api/domain_impl.h"
#include "surfaces/hits.h"

namespace nearway::surfaces {

/// The places that waves look for. The `Waves` that made them must outlive them.
class Targets {
 public:
  virtual ~Targets() = default;

  virtual void send_from(std::span<const Place> sources, const TakeHits& take) const = 0;

  /// From now on, a target wants no path longer than `limit(target)`.
  virtual void lower_limits(const std::function<double(std::size_t)>& limit) = 0;
};

class Waves {
 public:
  /// No path longer than `limit` is wanted. The domain must outlive the waves.
  static std::unique_ptr<Waves> over(const Domain::Impl& domain, ComponentId component,
                                     double limit);
  virtual ~Waves() = default;

  [[nodiscard]] virtual std::unique_ptr<Targets> targets(std::span<const Place> places) const = 0;

  /// Lets later waves from these sites miss the targets that have k of them clearly nearer. It
  /// calls `after_site` once for each.
  virtual void keep_to_nearest(std::span<const Place> sites, std::size_t k,
                               const std::function<void()>& after_site) = 0;
};

}  // namespace nearway::surfaces
