#include "geometry/sphere.h"

#include "holes/wave_engine.h"

namespace nearway {

template std::unique_ptr<Engine> make_wave_engine<Sphere>(const Component&, Sharing);

}  // namespace nearway
