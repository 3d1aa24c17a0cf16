// An index under test. To put another kind through every property, add it to `index_kinds`.
#pragma once

#include <functional>
#include <memory>
#include <ostream>
#include <string>
#include <vector>

#include "api/properties/history.h"
#include "api/properties/worlds.h"
#include "nearway/index.h"

namespace nearway::testing {

/// The sites found for each query.
using Rows = std::vector<std::vector<Neighbor>>;

class Subject {
 public:
  virtual ~Subject() = default;

  /// Makes the updates of the history's next step.
  virtual void update(const Step& step) = 0;

  [[nodiscard]] virtual Rows answer(const Step& step, unsigned threads) const = 0;
};

struct IndexKind {
  std::string name;
  bool removals = true;
  std::function<std::unique_ptr<Subject>(const Domain&, const History&, IndexOptions)> make;

  friend std::ostream& operator<<(std::ostream& out, const IndexKind& kind) {
    return out << kind.name;
  }
};

std::vector<IndexKind> index_kinds();

}  // namespace nearway::testing
