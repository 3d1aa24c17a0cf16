#include "geometry/globe.h"

#include "holes/wave_engine.h"

namespace nearway {

template std::unique_ptr<Engine> make_wave_engine<Globe>(const Component&, Sharing);

}  // namespace nearway
