#include "geometry/sphere.h"

#include "holes/engine.h"

template std::unique_ptr<nearway::Engine> nearway::make_holes_engine<nearway::Sphere>(
    const Component&, const Switches&);
