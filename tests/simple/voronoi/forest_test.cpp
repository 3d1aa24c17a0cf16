#include "simple/voronoi/forest.h"

#include <gtest/gtest.h>

#include "base/work.h"
#include "simple/voronoi/across.h"

namespace nearway::testing {
namespace {

std::vector<Reference::Place> reference_sites(const Reference& reference, const Across& across) {
  std::vector<Reference::Place> places;
  for (const FunnelledSite& site : across.sites()) {
    places.push_back(reference.place(across.point(site)));
  }
  return places;
}

// Both queries have the same x, which is why the paper's search by x cannot serve.
TEST(Forest, FindsTheSiteInPocketsThatBendBack) {
  Ring outline = {{-10, -5}, {0, -5},  {18, -5}, {18, -7}, {0.5, -7}, {0.5, -9}, {20, -9},
                  {20, 9},   {0.5, 9}, {0.5, 7}, {18, 7},  {18, 5},   {0, 5},    {-10, 5}};
  // Vertices along the western wall even the two sides, so that the diagonal is the topmost one.
  for (int y = 4; y > -4; --y) outline.push_back({-10, static_cast<double>(y)});
  const Prepared prepared(outline);
  const std::vector<Point> sites = {{-1, -4}, {-3, 0}, {-1, 4}};
  int diagonals = 0;
  for (std::uint32_t i = 1; i < prepared.polygon.decomposition().size(); ++i) {
    const Across across(prepared, SubpolygonId{i}, sites);
    const Diagonal<Plane>& diagonal = across.diagonal();
    if (diagonal.end(kRight) != Point{0, -5} || diagonal.end(kLeft) != Point{0, 5}) continue;
    ++diagonals;
    const Envelope envelope(diagonal, across.sites());
    const Forest forest(envelope);
    EXPECT_EQ(forest.edges().size(), 3);
    for (const auto& [point, site] : {std::pair(Point{1, -8}, 0), std::pair(Point{1, 8}, 2)}) {
      const Place query = prepared.place(point);
      ASSERT_TRUE(across.is_beyond(query));
      const auto found = forest.nearest(query, diagonal.funnel(query));
      EXPECT_EQ(found.site->id, site);
      EXPECT_NEAR(found.distance, 38.05568395636685, 1e-12);
    }
  }
  EXPECT_EQ(diagonals, 1);
}

// Only a lattice puts queries exactly on the spoke that two funnels share.
TEST(Forest, FindsTheSiteOnWhoseSpokeTheQueryLies) {
  const Prepared prepared(Ring{{0, -32}, {32, 0}, {0, 32}, {-64, 0}});
  Random random(1);
  int checked = 0;
  for (int round = 0; round < 200; ++round) {
    const double side = round % 2 == 0 ? 1 : -1;
    std::vector<Point> sites;
    while (sites.size() < 8)
      sites.push_back({side * random.integer(1, 3), 1.0 * random.integer(-6, 6)});
    for (const SubpolygonId near : {SubpolygonId{1}, SubpolygonId{2}}) {
      const Across across(prepared, near, sites);
      if (across.sites().empty()) continue;
      const Envelope envelope(across.diagonal(), across.sites());
      const Forest forest(envelope);
      for (int i = 0; i < 200; ++i) {
        const Point point{-side * random.integer(1, 8) / 2, random.integer(-12, 12) / 2.0};
        double best = INFINITY;
        for (const Point site : sites) best = std::min(best, straight_distance(site, point));
        const Place query = prepared.place(point);
        ASSERT_NEAR(forest.nearest(query, across.diagonal().funnel(query)).distance, best, 1e-12);
        ++checked;
      }
    }
  }
  EXPECT_EQ(checked, 40000);
}

TEST(Forest, VerticesAreEquidistantFromTheirSitesAndNoSiteIsNearer) {
  int checked = 0;
  for_random_diagonals(400, [&](const Scene& scene, const Prepared&, const Across& across) {
    const Reference& reference = scene.reference();
    const auto sites = reference_sites(reference, across);
    const Envelope envelope(across.diagonal(), across.sites());
    const Forest forest(envelope);
    ASSERT_LT(forest.edges().size(), 2 * envelope.sites().size());
    for (const ForestEdge& edge : forest.edges()) {
      const auto top = reference_place(reference, edge.top);
      if (!top) continue;
      const double nearest = reference.nearest_distances(*top, sites, 1).at(0);
      for (const std::uint32_t site : edge.sites) {
        ASSERT_NEAR(reference.between(reference.place(across.point(envelope.sites()[site])), *top),
                    nearest, reference.tolerance(nearest));
      }
      ++checked;
    }
  });
  EXPECT_GT(checked, 3000 * seed_scale());
}

TEST(Forest, FindsTheNearestSiteFromAnywhereBeyondTheDiagonal) {
  for_random_diagonals(400, [](Scene& scene, const Prepared& prepared, const Across& across) {
    const Reference& reference = scene.reference();
    const auto sites = reference_sites(reference, across);
    const Envelope envelope(across.diagonal(), across.sites());
    const Forest forest(envelope);
    for (const Point point : scene.points(Scatter::kMixed, 100)) {
      const Place query = prepared.place(point);
      if (!across.is_beyond(query)) continue;
      const double expected = reference.nearest_distances(reference.place(point), sites, 1).at(0);
      ASSERT_NEAR(forest.nearest(query, across.diagonal().funnel(query)).distance, expected,
                  reference.tolerance(expected));
    }
  });
}

/// Sites on the diagonal or just behind it, all but abreast, and queries straight ahead of them.
std::pair<std::vector<Point>, std::vector<Point>> grazing(const Diagonal<Plane>& diagonal,
                                                          Random& random) {
  const auto tiny = [&](double least, double most) {
    return std::exp2(random.uniform(least, most));
  };
  const Point along = diagonal.end(kLeft) - diagonal.end(kRight);
  const Point ahead{along.y, -along.x};
  const Point front = diagonal.end(kRight) + (random.integer(1, 15) / 16.0) * along;
  std::vector<Point> sites{random.chance(0.5) ? front : front - tiny(-50, -26) * ahead};
  for (int twins = random.integer(1, 3); twins > 0; --twins) {
    const double aside = (random.chance(0.5) ? 1 : -1) * tiny(-54, -44);
    sites.push_back(front - tiny(-34, -22) * ahead + aside * along);
  }
  std::vector<Point> queries(4);
  for (Point& query : queries) query = front + tiny(-40, -1) * ahead;
  return {sites, queries};
}

// Such sites tie, within rounding, at any vertex on the diagonal's line. Straight ahead they do
// not.
TEST(Forest, KeepsTheCellOfASiteWhoseBisectorGrazesTheDiagonal) {
  int checked = 0;
  for_random_diagonals(200, [&](Scene& scene, const Prepared& prepared, const Across& near) {
    const Reference& reference = scene.reference();
    const auto is_outside = [&](Point point) { return !reference_place(reference, point); };
    for (int round = 0; round < 10; ++round) {
      auto [points, queries] = grazing(near.diagonal(), scene.random());
      if (round % 2 == 1) {
        std::ranges::copy(scene.points(Scatter::kMixed, 3), std::back_inserter(points));
        std::ranges::copy(grazing(near.diagonal(), scene.random()).first,
                          std::back_inserter(points));
      }
      std::ranges::copy(scene.points(Scatter::kMixed, 4), std::back_inserter(queries));
      std::erase_if(points, is_outside);
      std::erase_if(queries, is_outside);
      const Across across(prepared, near.diagonal().near(), points);
      if (across.sites().empty()) continue;
      const auto sites = reference_sites(reference, across);
      const Envelope envelope(across.diagonal(), across.sites());
      const Forest forest(envelope);
      for (const Point point : queries) {
        const Place query = prepared.place(point);
        if (!across.is_beyond(query)) continue;
        const double expected = reference.nearest_distances(reference.place(point), sites, 1).at(0);
        ASSERT_NEAR(forest.nearest(query, across.diagonal().funnel(query)).distance, expected,
                    reference.tolerance(expected));
        ++checked;
      }
    }
  });
  EXPECT_GT(checked, 10000 * seed_scale());
}

// The diagonal is on the x axis. From the origin, four corners each just hide a vertex, where the
// sites tie within the rounding of their distances. Beside the sites they are clearly apart.
TEST(Forest, TellsApartTwinsOfWhichOnlyOneSeesPastACorner) {
  Ring outline = {{1, 0}, {2, -1}, {3, 0},  {3, 0.5}, {1, 1},  {4, 2},   {3, 3},
                  {0, 5}, {-2, 4}, {-3, 4}, {-1, 2},  {-3, 0}, {-2, -1}, {-1, 0}};
  // Vertices in the south even the two sides, so that the diagonal is the topmost one.
  for (int x = -6; x < 6; ++x) outline.push_back({x / 8.0, -2});
  const Prepared prepared(outline);
  Random random(1);
  const auto scatter = [&](int count, double side, double size) {
    std::vector<Point> points(count);
    for (Point& point : points) {
      const double height = random.chance(0.2) ? 0 : std::exp2(random.uniform(-8, 0));
      point = size * Point{random.uniform(-1, 1), side * height};
    }
    return points;
  };
  int checked = 0;
  for (std::uint32_t i = 1; i < prepared.polygon.decomposition().size(); ++i) {
    const Diagonal diagonal(prepared.polygon, SubpolygonId{i});
    if (diagonal.end(kRight) != Point{1, 0} || diagonal.end(kLeft) != Point{-1, 0}) continue;
    for (int round = 0; round < 2000; ++round) {
      const double size = std::exp2(random.uniform(-50, -44));
      const std::vector<Point> points = scatter(2 + round % 4, -1, size);
      std::vector<FunnelledSite> sites;
      const TriangleId below = prepared.place({0, -0.1}).triangle;
      for (const Point point : points)
        sites.push_back({std::ssize(sites), diagonal.funnel({point, below})});
      const Envelope envelope(diagonal, sites);
      const Forest forest(envelope);
      for (const Point point : scatter(10, 1, 8 * size)) {
        double best = INFINITY;
        for (const Point site : points) best = std::min(best, straight_distance(site, point));
        const Place query{point, prepared.place({0, 0.1}).triangle};
        ASSERT_NEAR(forest.nearest(query, diagonal.funnel(query)).distance, best, 0x1p-50);
        ++checked;
      }
    }
  }
  EXPECT_EQ(checked, 20000);
}

TEST(Forest, IsTheSameForLessWorkWhenItKnowsTheEndsOfTheOneBefore) {
  std::uint64_t afresh = 0;
  std::uint64_t knowing = 0;
  for_random_diagonals(100, [&](Scene& scene, const Prepared&, const Across& across) {
    KnownEnds known;
    std::vector<FunnelledSite> sites = across.sites();
    for (int round = 0; round < 8 && !sites.empty(); ++round) {
      const Envelope envelope(across.diagonal(), sites);
      const auto tops = [&](KnownEnds* ends, std::uint64_t& work) {
        work -= work_done.comparisons;
        const Forest forest(envelope, ends);
        work += work_done.comparisons;
        std::vector<Point> points;
        for (const ForestEdge& edge : forest.edges()) points.push_back(edge.top);
        return points;
      };
      ASSERT_EQ(tops(&known, knowing), tops(nullptr, afresh));
      known.turn_over();
      const SiteId gone = scene.random().pick(envelope.sites()).id;
      std::erase_if(sites, [&](const FunnelledSite& site) { return site.id == gone; });
    }
  });
  EXPECT_LT(knowing, afresh);
}

TEST(Envelope, AdmitsASiteExactlyIfItWouldAppear) {
  int admitted = 0;
  for_random_diagonals(100, [&](Scene& scene, const Prepared& prepared, const Across& near) {
    // In general position, where no tie could go either way.
    const std::vector<Point> points = scene.points(Scatter::kUniform, 40);
    const Across across(prepared, near.diagonal().near(), points);
    const std::span sites = across.sites();
    for (std::size_t i = 0; i < sites.size(); ++i) {
      const bool appears = Envelope(across.diagonal(), sites.first(i + 1)).contains(sites[i].id);
      ASSERT_EQ(Envelope(across.diagonal(), sites.first(i)).admits(sites[i].funnel), appears);
      admitted += appears ? 1 : 0;
    }
  });
  EXPECT_GT(admitted, 1000 * seed_scale());
}

}  // namespace
}  // namespace nearway::testing
