#include "cli/commands.h"
#include "nearway/error.h"

namespace nearway::cli {

void kernel_density(Run& /*run*/) { throw Error("density is not built yet."); }

}  // namespace nearway::cli
