#include "geometry/globe.h"

#include "holes/engine.h"

template std::unique_ptr<nearway::Engine> nearway::make_holes_engine<nearway::Globe>(
    const Component&, const Switches&);
