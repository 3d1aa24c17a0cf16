#include "geometry/plane.h"

#include "holes/wave_engine.h"

namespace nearway {

template std::unique_ptr<Engine> make_wave_engine<Plane>(const Component&, Sharing);

}  // namespace nearway
