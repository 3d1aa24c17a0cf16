#include "nearway/passages.h"

namespace nearway {

Domain make_domain(const std::vector<Polygon>& polygons, DomainOptions options, Openings openings) {
  openings.open.insert(openings.open.end(), options.open.begin(), options.open.end());
  openings.close.insert(openings.close.end(), options.close.begin(), options.close.end());
  options.open = openings.open;
  options.close = openings.close;
  return Domain(polygons, options);
}

}  // namespace nearway
