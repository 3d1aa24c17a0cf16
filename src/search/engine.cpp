#include "search/engine.h"

#include <utility>

#include "base/stop.h"

namespace nearway {
namespace {

class PairByPair final : public Destinations {
 public:
  PairByPair(const Engine& engine, std::vector<Site> sites)
      : engine_(engine), sites_(std::move(sites)) {}

  void measure(Place from, std::span<double> row) const override {
    for (const Site& site : sites_) {
      stop_point();
      row[site.id] = engine_.distance(from, site.place);
    }
  }

 private:
  const Engine& engine_;
  std::vector<Site> sites_;
};

}  // namespace

std::unique_ptr<Destinations> Engine::destinations(std::vector<Site> sites,
                                                   std::size_t /*rows*/) const {
  return std::make_unique<PairByPair>(*this, std::move(sites));
}

}  // namespace nearway
