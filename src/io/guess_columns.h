#pragma once

#include "parsing/text.h"

namespace nearway::io {

/// Names for the columns of a table with no header, from its first row; none if it leaves doubt.
/// With `has_values`, numbers after the first two are expected.
Names guess_columns(const Names& row, bool has_values);

}  // namespace nearway::io
