// `count_evenly`, for the bindings, whose columns of times may already be numbers.
#pragma once

#include "parsing/date_numbers.h"  // IWYU pragma: export
