#include "geometry/plane.h"

#include "holes/engine.h"

template std::unique_ptr<nearway::Engine> nearway::make_holes_engine<nearway::Plane>(
    const Component&, const Switches&);
