#include "geometry/plane.h"

#include "holes/engine.h"

namespace nearway {

template std::unique_ptr<Engine> make_holes_engine<Plane>(const Component&, const Switches&);

}  // namespace nearway
