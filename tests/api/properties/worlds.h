// The kinds of scene that a property runs on, each with the product's domain for it.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "nearway/domain.h"
#include "support/scene.h"
#include "support/speed_ups.h"

namespace nearway::testing {

Domain domain_of(const Scene& scene, const Switches& switches = {});

using DomainMaker = std::function<Domain(const Switches&)>;

/// Every speed-up forced off, every one forced on, the defaults, and a mix. Some of the time, or
/// always if NEARWAY_CHECK_INVARIANTS is 1, the structures also check themselves.
std::vector<Switches> settings_to_try(Random& random);

/// One of those. Half are mixes.
Switches any_setting(Random& random);

/// A domain for each of `settings_to_try`.
std::vector<Domain> domains_of(const DomainMaker& make, Random& random);

/// Returns how many queries it checked.
using Property = std::function<std::size_t(Stage&, const DomainMaker&)>;

/// Any of the functions below.
using Worlds = void (*)(int seeds, const Property& property);

/// As `for_each_world`: the plane, and gnomonic charts.
void on_charts(int seeds, const Property& property);

/// The same, with smooth shores.
void on_smooth_shores(int seeds, const Property& property);

/// The whole sphere, with long great circles for coasts. The product gets their exact rays.
void on_facets(int seeds, const Property& property);

/// Such scenes drawn in degrees, each turned four ways. The reference is never turned.
void on_turned_facets(int seeds, const Property& property);

/// Global rasters. The reference gets the product's own arcs and places, and so is strict.
void on_cells(int seeds, const Property& property);

/// Those of them with up to 2,000 arcs, and with more. A long parallel has thousands, which slow
/// the reference.
void on_cells_with_short_coasts(int seeds, const Property& property);
void on_cells_with_long_coasts(int seeds, const Property& property);

/// A belt of sea between two parallels, right round the globe. The reference is as strict.
void on_belts(int seeds, const Property& property);

/// Global rasters with nothing of the product's, and so to within metres.
void on_cells_as_drawn(int seeds, const Property& property);

/// In metres: how far a coast that is drawn in degrees may be from the reference's.
inline constexpr double kStray = 2;

}  // namespace nearway::testing
