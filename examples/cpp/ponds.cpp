// A deer in an L-shaped wood looks for the nearest pond, while ponds fill and dry.
#include <nearway/index.h>

#include <iostream>
#include <vector>

int main() {
  const nearway::Domain wood(nearway::Ring{{0, 0}, {20, 0}, {20, 4}, {3, 4}, {3, 20}, {0, 20}});
  const std::vector<nearway::Point> ponds{{9, 4}, {3, 0}};
  nearway::Index index(wood, ponds);

  const nearway::Point deer{3, 12};
  while (const auto nearest = index.nearest(deer)) {
    std::cout << "Pond " << nearest->site << " is " << nearest->distance << " away, by";
    for (const auto [x, y] : index.route(deer, nearest->site))
      std::cout << " (" << x << ", " << y << ")";
    std::cout << '\n';
    index.remove(nearest->site);
  }
}
