#include "nearway/legs.h"

#include "cli/commands.h"
#include "cli/tracking.h"

namespace nearway::cli {

void legs(Run& run) {
  Tracking tracking(run, read_times);
  const std::vector<Fix>& fixes = tracking.file().fixes;
  Outputs outputs = tracking.open_outputs();
  Progress progress = run.progress("Measuring", fixes.size());
  const Legs found = find_legs(run.domain(), fixes, tracking.place_of(), run.batch(progress));
  progress.clear();
  tracking.report(found.legs, found.warnings, outputs);
  outputs.finish([&] { return tracking.draw(found.legs, {}); });
}

}  // namespace nearway::cli
