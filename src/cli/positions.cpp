#include "cli/commands.h"
#include "nearway/error.h"

namespace nearway::cli {

void positions(Run& /*run*/) { throw Error("positions is not built yet."); }

}  // namespace nearway::cli
