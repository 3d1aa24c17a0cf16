// What names decide: coordinates, a grid's axes, and the pairing of variables.
#include <gmock/gmock.h>

#include "nearway/coordinates.h"
#include "nearway/variables.h"

namespace nearway {
namespace {

using ::testing::ElementsAre;
using ::testing::FieldsAre;
using ::testing::IsEmpty;
using ::testing::Optional;
using Words = std::vector<std::string>;

TEST(CoordinatesTest, PairsAreFoundAndGraded) {
  EXPECT_THAT(find_coordinates(Words{"lat_deg", "lon_deg", "decimalLatitude", "decimal_longitude"}),
              ElementsAre(FieldsAre(1, 0, true, false), FieldsAre(3, 2, true, true)));
  EXPECT_THAT(find_coordinates(Words{"east", "north", "X", "Y"}),
              ElementsAre(FieldsAre(2, 3, false, true), FieldsAre(0, 1, false, false)));
  EXPECT_THAT(find_coordinates(Words{"x", "y", "lon", "lat"}, [](std::size_t i) { return i < 3; }),
              ElementsAre(FieldsAre(0, 1, false, true)));
  EXPECT_THAT(find_coordinates(Words{"id", "the_geom"}),
              ElementsAre(FieldsAre(1, 1, false, false)));
  EXPECT_EQ(find_id(Words{"Name", "ID"}), 1);
}

TEST(CoordinatesTest, AGridsAttributesComeBeforeItsNames) {
  using Dimensions = std::vector<Dimension>;
  EXPECT_THAT(find_grid_axes(Dimensions{{"time"}, {"x", "degreeN"}, {"y", "degrees_E"}}),
              Optional(FieldsAre(2, 1, true, false)));
  EXPECT_THAT(find_grid_axes(Dimensions{{"a", "degrees", "longitude"}, {"b", "", "latitude"}}),
              Optional(FieldsAre(0, 1, true, false)));
  EXPECT_THAT(find_grid_axes(Dimensions{{"rlon", "degrees", "grid_longitude"}, {"j", "", "", "Y"}}),
              Optional(FieldsAre(0, 1, false, false)));
  EXPECT_FALSE(find_grid_axes(Dimensions{{"x", "m"}, {"station"}}));
}

TEST(CoordinatesTest, OnlyAnglesHaveMinutes) {
  EXPECT_EQ(read_coordinate("4 30", Coordinate::kLatitude), 4.5);
  EXPECT_EQ(read_coordinate("4 300", Coordinate::kPlanar), 4300);
  EXPECT_EQ(read_coordinate("4°30'W", Coordinate::kLatitude), std::nullopt);
}

TEST(Ends, AreFoundByTheirNames) {
  const auto starts = [](const std::vector<std::string>& columns) {
    std::vector<std::size_t> xs;
    for (const Axes& pair : find_ends(columns)) xs.push_back(pair.x);
    return xs;
  };
  EXPECT_THAT(starts({"trip", "olon", "olat", "dlon", "dlat"}), ElementsAre(1, 3));
  EXPECT_THAT(starts({"to_x", "to_y", "from_x", "from_y", "sex"}), ElementsAre(2, 0));
  EXPECT_THAT(starts({"Lat1", "Long1", "Lat2", "Long2"}), ElementsAre(1, 3));
  EXPECT_THAT(starts({"lon", "lat", "colony"}), ElementsAre(0));
}

TEST(VariablesTest, NamesComeBeforePositions) {
  const VariableNames past{"past", {"heat", "rain"}, true};
  const auto partner = [&](std::size_t variable, const Words& names, bool is_raster) {
    return find_partner(past, variable, {"now", names, is_raster});
  };
  EXPECT_EQ(partner(0, {"rain", "HEAT"}, true).value().variable, 1);
  EXPECT_FALSE(partner(0, {"rain", "HEAT"}, true).value().warning);
  EXPECT_EQ(partner(1, {"tas", "pr"}, true).value().warning.value().code,
            Warning::Code::kByPosition);
  EXPECT_FALSE(partner(0, {"rain", "tas"}, true));
  EXPECT_FALSE(partner(0, {"tas", "pr"}, false));
  EXPECT_EQ(find_variable(past, "2"), 1);
  EXPECT_EQ(find_variable({"", {"T", "t"}}, "t"), 1);
  EXPECT_THAT(name_bands({"a", "", "B", "b "}), ElementsAre("a", "2", "3", "4"));
}

TEST(VariablesTest, ABareToleranceIsForWhatIsShared) {
  const VariableNames past{"past", {"heat", "rain", "sd"}};
  EXPECT_THAT(shared_variables(past, {"", {"sd", "Rain"}}, "sd"), ElementsAre(1));
  EXPECT_THAT(shared_variables(past, {"", {"rain", "wind"}, true}), ElementsAre(1));
  EXPECT_THAT(shared_variables(past, {"", {"wind"}}), IsEmpty());
  EXPECT_THAT(shared_variables({"", {"1", "2"}, true}, {"", {"1"}, true}), ElementsAre(0, 1));
}

}  // namespace
}  // namespace nearway
