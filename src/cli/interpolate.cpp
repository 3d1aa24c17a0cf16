#include "cli/commands.h"
#include "nearway/error.h"

namespace nearway::cli {

void interpolate_values(Run& /*run*/) { throw Error("interpolate is not built yet."); }

}  // namespace nearway::cli
