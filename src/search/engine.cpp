#include "search/engine.h"

#include "base/stop.h"
#include "base/threads.h"

namespace nearway {

std::unique_ptr<const CoveredMesh> cover_smooth_shores(const Component& component,
                                                       const Switches& switches) {
  if (!switches.is_on(SpeedUp::kCovers)) return nullptr;
  auto covered = CoveredMesh::of(component, switches.is_forced(SpeedUp::kCovers));
  if (covered && switches.checks_invariants) covered->component().check();
  return covered;
}

void Engine::measure(const Matrix& matrix) const {
  const std::size_t columns = matrix.columns.size();
  parallel_for_chunks(matrix.rows.size(), 1 + 32 / columns,
                      [&](std::size_t begin, std::size_t end) {
                        std::vector<double> row(columns);
                        for (std::size_t i = begin; i < end; ++i) {
                          for (std::size_t j = matrix.first_column(i); j < columns; ++j) {
                            stop_point();
                            row[j] = distance(matrix.rows[i], matrix.columns[j]);
                          }
                          matrix.take(i, row);
                        }
                      });
}

}  // namespace nearway
