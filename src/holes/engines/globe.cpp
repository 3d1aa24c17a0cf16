#include "geometry/globe.h"

#include "holes/engine.h"

namespace nearway {

template std::unique_ptr<Engine> make_holes_engine<Globe>(const Component&, const Switches&);

}  // namespace nearway
