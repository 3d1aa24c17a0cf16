// Darwin Core archives, in which a file meta.xml says how to read the others.
#pragma once

#include "io/gis/archive.h"
#include "io/parts.h"

namespace nearway::io {

/// The core and its extensions, with columns named by their terms. None if the archive is of
/// another kind. Throws Error if meta.xml is unsound. The `encoding` serves if meta.xml states
/// none, and for lines that are not the UTF-8 that it states. The archive must outlive the parts.
Parts darwin_core_parts(const Archive& archive, const std::string& encoding);

}  // namespace nearway::io
