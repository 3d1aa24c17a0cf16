#include "geometry/sphere.h"

#include "holes/engine.h"

namespace nearway {

template std::unique_ptr<Engine> make_holes_engine<Sphere>(const Component&, const Switches&);

}  // namespace nearway
