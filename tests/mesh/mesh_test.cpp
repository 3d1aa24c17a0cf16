#include "mesh/mesh.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <limits>
#include <stdexcept>
#include <string>

#include "mesh/checks.h"
#include "nearway/error.h"

namespace nearway {
namespace {

using namespace mesh_checks;
using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using Sizes = std::vector<std::vector<std::size_t>>;

const Ring kSquare = rectangle(0, 0, 10, 10);

Mesh build(const std::vector<Polygon>& polygons, const Sizes& sizes, double expected_area) {
  Mesh mesh(polygons);
  EXPECT_NO_THROW(mesh.check());
  EXPECT_EQ(ring_sizes(mesh), sizes);
  EXPECT_EQ(area(mesh), expected_area);
  return mesh;
}

TEST(Component, ChecksItsTrianglesAndItsRings) {
  const Mesh mesh({{kSquare, {rectangle(4, 4, 6, 6)}}});
  const auto expect_fault = [&](auto corrupt) {
    Component component = mesh.components().at(0);
    component.check();
    corrupt(component);
    EXPECT_THROW(component.check(), std::logic_error);
  };
  expect_fault([](Component& c) { c.points.back() = {20, 20}; });
  expect_fault([](Component& c) { c.triangles.front().neighbors.fill(kNo<TriangleId>); });
  expect_fault([](Component& c) { c.triangles.pop_back(); });
  expect_fault([](Component& c) { ++c.ring_ends.front(); });
}

std::string refusal(const std::vector<Polygon>& polygons) {
  try {
    const Mesh mesh(polygons);
  } catch (const Error& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Mesh, TakesEitherDirectionAndRepeatedVertices) {
  const Ring clockwise{{0, 0}, {0, 10}, {0, 10}, {10, 10}, {10, 0}, {0, 0}, {0, 0}};
  const Mesh mesh = build({{clockwise}}, {{4}}, 100);
  EXPECT_EQ(mesh.components().front().outline().outer, kSquare);
  EXPECT_THAT(mesh.repairs(), IsEmpty());
}

TEST(Mesh, KeepsCollinearVertices) {
  build({{{{0, 0}, {1, 0}, {2, 0}, {4, 0}, {0, 4}}}}, {{5}}, 8);
}

TEST(Mesh, KeepsHolesAndIslandsInThem) {
  const Mesh mesh =
      build({{kSquare, {rectangle(2, 2, 8, 8)}}, {rectangle(4, 4, 5, 5)}}, {{4, 4}, {4}}, 65);
  EXPECT_FALSE(mesh.components().front().is_simple());
  EXPECT_THAT(mesh.repairs(), IsEmpty());
}

TEST(Mesh, JoinsAHoleToTheRingThatItTouches) {
  const Mesh mesh = build({{kSquare, {{{5, 0}, {6, 4}, {4, 4}}}}}, {{8}}, 96);
  EXPECT_THAT(mesh.components().front().points, testing::Contains(Point{5, 0}).Times(2));
  EXPECT_THAT(mesh.repairs(), IsEmpty());
}

TEST(Mesh, AcceptsARingThatTouchesItself) {
  const Ring ring{{0, 0}, {5, 0}, {4, 4}, {6, 4}, {5, 0}, {10, 0}, {10, 10}, {0, 10}};
  EXPECT_THAT(build({{ring}}, {{8}}, 96).repairs(), IsEmpty());
}

TEST(Mesh, JoinsHolesThatTouch) {
  build({{kSquare, {rectangle(2, 2, 4, 4), rectangle(4, 4, 6, 6)}}}, {{4, 8}}, 92);
}

TEST(Mesh, SeparatesPolygonsThatShareOnlyACorner) {
  build({{kSquare}, {rectangle(10, 10, 11, 11)}}, {{4}, {4}}, 101);
}

TEST(Mesh, DropsSharedBordersAndTheirVertices) {
  const Mesh mesh = build({{rectangle(0, 0, 1, 1)},
                           {rectangle(1, 0, 2, 1)},
                           {rectangle(0, 1, 1, 2)},
                           {rectangle(1, 1, 2, 2)}},
                          {{8}}, 4);
  EXPECT_THAT(mesh.repairs(), IsEmpty());
}

TEST(Mesh, UnitesOverlaps) {
  EXPECT_THAT(build({{kSquare}, {rectangle(5, 5, 15, 15)}}, {{8}}, 175).repairs(), IsEmpty());
  build({{kSquare}, {kSquare}}, {{4}}, 100);
  build({{kSquare, {rectangle(1, 1, 5, 5), rectangle(3, 3, 7, 7)}}}, {{4, 8}}, 72);
}

TEST(Mesh, CutsAHoleOnlyFromItsOwnPolygon) {
  build({{kSquare, {rectangle(4, 4, 6, 6)}}, {rectangle(3, 3, 7, 7)}}, {{4}}, 100);
}

TEST(Mesh, MendsABowTieIntoTwoLobes) {
  for (const Ring& ring : {Ring{{0, 0}, {4, 4}, {4, 0}, {0, 4}},
                           Ring{{0, 0}, {2, 2}, {4, 4}, {4, 0}, {2, 2}, {0, 4}}}) {
    EXPECT_THAT(build({{ring}}, {{3}, {3}}, 8).repairs(),
                ElementsAre(FieldsAre("the outer ring of polygon 1 crosses itself", Point{2, 2})));
  }
}

TEST(Mesh, DropsSpikesPointingInOrOut) {
  for (const Point tip : {Point{5, 3}, Point{5, -3}}) {
    const Ring ring{{0, 0}, {5, 0}, tip, {5, 0}, {10, 0}, {10, 10}, {0, 10}};
    EXPECT_THAT(build({{ring}}, {{5}}, 100).repairs(),
                ElementsAre(FieldsAre(HasSubstr("has a spike"), tip)));
  }
}

TEST(Mesh, ClosesTheSlitOfAKeyhole) {
  const Ring ring{{0, 0}, {4, 4}, {4, 6}, {6, 4}, {4, 4}, {0, 0}, {10, 0}, {10, 10}, {0, 10}};
  EXPECT_THAT(build({{ring}}, {{4, 3}}, 98).repairs(),
              ElementsAre(FieldsAre(HasSubstr("runs along itself"), Point{0, 0})));
}

TEST(Mesh, ReportsAHoleOutsideItsPolygon) {
  EXPECT_THAT(build({{kSquare, {rectangle(8, 4, 12, 6)}}}, {{8}}, 96).repairs(),
              ElementsAre(FieldsAre("a hole reaches outside the outer ring of polygon 1",
                                    testing::Field(&Point::x, testing::Ge(10)))));
}

TEST(Mesh, DropsRingsWithNoArea) {
  EXPECT_THAT(build({{kSquare, {{{3, 4}}}}, {}}, {{4}}, 100).repairs(),
              ElementsAre(FieldsAre("hole 1 of polygon 1 has no area", Point{3, 4})));
}

TEST(Mesh, NamesTheVertexThatIsNotFiniteOrTooLarge) {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  EXPECT_EQ(refusal({{kSquare}, {kSquare, {{{1, 1}, {2, 1}, {nan, 2}}}}}),
            "vertex 3 of hole 1 of polygon 2 is at (nan, 2), which is not finite");
  EXPECT_THAT(refusal({{{{0, 0}, {1, 0}, {0, -1e200}}}}), HasSubstr("too large"));
}

TEST(Mesh, RefusesPolygonsWithNoArea) {
  EXPECT_THAT(refusal({}), HasSubstr("no area"));
  EXPECT_THAT(refusal({{{{1, 1}}}}), HasSubstr("no area"));
  EXPECT_THAT(refusal({{{{0, 0}, {1, 1}, {2, 2}}}}), HasSubstr("no area"));
  EXPECT_THAT(refusal({{kSquare, {kSquare}}}), HasSubstr("no area"));
}

TEST(Mesh, ChoosesTheDelaunayDiagonal) {
  const Mesh mesh = build({{{{-4, 0}, {0, -1}, {4, 0}}}, {{{-4, 0}, {0, 1}, {4, 0}}}}, {{4}}, 8);
  EXPECT_EQ(mesh.locate({-1, 0.1})->triangle, mesh.locate({-1, -0.1})->triangle);
}

}  // namespace
}  // namespace nearway
