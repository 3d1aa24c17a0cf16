// Units and categories of the values that analogs compare.
#include <gmock/gmock.h>

#include "frontend/categories.h"
#include "frontend/pairing.h"
#include "frontend/spell.h"

namespace nearway::frontend {
namespace {

using ::testing::ElementsAre;
using ::testing::Gt;

std::size_t warnings_for(const std::string& past, const std::string& present,
                         const std::string& tolerance = {}) {
  const std::vector<GivenTolerance> given{
      {.raster = VariableNames{"sd", {"v"}, true}, .units = {tolerance}}};
  return pair_variables({.variables = {"past", {"v"}}, .units = {past}},
                        {.variables = {"present", {"v"}}, .units = {present}}, given, {},
                        testing::spell, Caller::kCommand)
      .warnings.size();
}

TEST(Units, ThatDifferEarnAWarning) {
  for (const auto& [past, present] : {std::pair("degC", "K"),
                                      {"mm", "cm"},
                                      {"mm/day", "kg m-2 s-1"},
                                      {"m s-1", "m s"},
                                      {"°F", "°C"},
                                      {"%", "1"},
                                      {"furlong", "fathom"},
                                      {"0.1 degC", "degC"},
                                      {"µm", "m"},
                                      {"Mg/ha", "mg/ha"}})
    EXPECT_EQ(warnings_for(past, present), 1) << past << " and " << present;
}

TEST(Units, HaveManySpellings) {
  for (const auto& [past, present] : {std::pair("degC", "degrees Celsius"),
                                      {"°C", "degree_C"},
                                      {"[C]", "deg_C"},
                                      {"K", "kelvin"},
                                      {"mm/day", "mm d-1"},
                                      {"kg/m2/s", "kg m**-2 s**-1"},
                                      {"kg.m^-2", "kg per m2"},
                                      {"psu", "1e-3"},
                                      {"mm", ""},
                                      {"Furlong", "furlong"},
                                      {"W m⁻²", "W/m2"},
                                      {"℃", "degC"},
                                      {"kg/(m2 s)", "kg m-2 s-1"},
                                      {"µmol/kg", "micromoles_per_kilogram"},
                                      {"1", "PSU"},
                                      {"K", "unknown"}})
    EXPECT_EQ(warnings_for(past, present), 0) << past << " and " << present;
}

TEST(Units, OfAToleranceAreThoseOfADifference) {
  EXPECT_EQ(warnings_for("degC", "degC", "K"), 0);
  EXPECT_EQ(warnings_for("mm", "mm", "cm"), 1);
}

TEST(Categories, GoByLabel) {
  const Recoding found = recode({"past", "v", {1, 2, 7}, {"forest", "grass", "forest"}},
                                {"present", "v", {1, 2, 3}, {"desert", "Forest", "grass"}}, 0);
  EXPECT_THAT(found.codes[0], ElementsAre(1, 2, 1));
  EXPECT_THAT(found.codes[1], ElementsAre(Gt(1e9), 1, 2));
  EXPECT_TRUE(found.warnings.empty());
}

TEST(Categories, WithOneLegendStayApart) {
  const Categories groups{"past", "v", {1, 2}, {"forest", "forest"}};
  EXPECT_THAT(recode(groups, groups, 0).codes[1], ElementsAre(1, 2));
  const Recoding signs = recode({"past", "v", {1, 2}, {"a", "A"}}, {"now", "v", {1}, {"A"}}, 0);
  EXPECT_THAT(signs.codes[1], ElementsAre(2));
}

TEST(Categories, ThatMayBeMisspeltOrMergedEarnAWarning) {
  const auto warnings = [](std::vector<std::string> labels, double tolerance, bool is_ordered) {
    return recode({"past", "v", {1, 2}, {"low", "high"}, is_ordered},
                  {"present", "v", {2, 3}, std::move(labels)}, tolerance)
        .warnings.size();
  };
  EXPECT_EQ(warnings({"bas", "haut"}, 0, false), 1);
  EXPECT_EQ(warnings({"hihg", "low"}, 0, false), 1);
  EXPECT_EQ(warnings({"high", "top"}, 0, false), 0);
  EXPECT_EQ(warnings({"high", "top"}, 1, true), 1);
  EXPECT_EQ(warnings({"high", "low"}, 1, true), 0);
  EXPECT_EQ(warnings({"high", "low"}, 1, false), 1);
}

TEST(Categories, AreNotTheFlagsOfAQuantity) {
  const std::vector<double> flags{251, 252};
  EXPECT_FALSE(are_categories(flags, std::vector<double>{251, 251, 251, 0.1, 0.2, 0.3}));
  EXPECT_TRUE(are_categories(flags, std::vector<double>{251, 0, 0, 252}));
}

TEST(Categories, BesideBareNumbersEarnAWarning) {
  const Recoding found = recode({"past", "v"}, {"present", "v", {4}, {"desert"}}, 0);
  EXPECT_THAT(found.codes[1], ElementsAre(4));
  EXPECT_EQ(found.warnings.at(0).place, "present");
}

}  // namespace
}  // namespace nearway::frontend
