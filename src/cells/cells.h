#pragma once

#include "cells/borders.h"
#include "nearway/cells.h"

namespace nearway::cells {

/// Throws Error as `find_cells` does.
Plan make_plan(const Domain& domain, const CellOptions& options);

Cells find_cells(const Index& index, const Plan& plan, const Batch& batch);

}  // namespace nearway::cells
