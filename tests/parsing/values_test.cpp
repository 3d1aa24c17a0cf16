#include "nearway/values.h"

#include <gmock/gmock.h>

#include <array>
#include <bit>
#include <charconv>
#include <cmath>

namespace nearway {
namespace {

using ::testing::ElementsAre;
using ::testing::IsNan;

TEST(PackingTest, AFloatOfAnySizeIsItsShortestDecimal) {
  std::vector<double> values;
  for (std::uint32_t exponent = 0; exponent < 255; ++exponent) {
    for (std::uint32_t i = 0; i < 2000; ++i) {
      // Those near a power of two, and a spread of the rest.
      const std::uint32_t bits = (exponent << 23U) + (i < 4 ? i : (1U << 23U) - 1 - (i - 4) * 4099);
      values.push_back(std::bit_cast<float>(bits | i << 31U));
    }
  }
  std::vector<double> decimals = values;
  Packing{.is_single = true}.unpack(decimals);
  for (std::size_t i = 0; i < values.size(); ++i) {
    std::array<char, 64> text{};
    std::to_chars(text.begin(), text.end(), static_cast<float>(values[i]));
    ASSERT_EQ(decimals[i], std::strtod(text.data(), nullptr)) << text.data();
  }
}

TEST(PackingTest, StoredNumbersBecomeTheDecimalsMeant) {
  std::vector<double> values{3, -1, 501, INFINITY, 500};
  Packing{.scale = 0.1F, .offset = 273.15F, .no_data = {-1}, .valid_max = 500}.unpack(values);
  EXPECT_THAT(values, ElementsAre(273.45, IsNan(), IsNan(), IsNan(), 323.15));
  values = {0.3F, -999.9F};
  Packing{.is_single = true, .no_data = {-999.9}}.unpack(values);
  EXPECT_THAT(values, ElementsAre(0.3, IsNan()));
}

TEST(PackingTest, MendingUndoesAnotherLibrarysRounding) {
  for (const float offset : {0.F, -15.F, 273.15F}) {
    const Packing packing{.scale = 0.01F, .offset = offset};
    std::vector<double> expected;
    std::vector<double> singles;
    std::vector<double> doubles;
    for (int stored = -32767; stored <= 32767; ++stored) {
      expected.push_back(stored);
      singles.push_back(static_cast<float>(stored) * 0.01F + offset);
      doubles.push_back(stored * packing.scale + packing.offset);
    }
    packing.unpack(expected);
    packing.mend(singles, true);
    packing.mend(doubles, false);
    EXPECT_TRUE(singles == expected) << offset;
    EXPECT_TRUE(doubles == expected) << offset;
  }
}

TEST(PackingTest, MendingKeepsAValueThatWasChangedSince) {
  std::vector<double> values{0.33F, NAN};
  Packing{.scale = 0.1}.mend(values, true);
  EXPECT_THAT(values, ElementsAre(0.33, IsNan()));
}

TEST(ValuesTest, DoubtfulCellsEarnAWarning) {
  EXPECT_EQ(read_value(" 1 234,5"), 1234.5);
  EXPECT_EQ(read_value("3,582"), std::nullopt);
  EXPECT_EQ(check_value("t", -9999).value().code, Warning::Code::kSuspectValue);
  EXPECT_EQ(check_value("t", 9.97e36).value().code, Warning::Code::kSuspectValue);
  EXPECT_EQ(check_value("t", NAN, "warm").value().code, Warning::Code::kNotANumber);
  EXPECT_FALSE(check_value("t", NAN, "n/a"));
  EXPECT_FALSE(check_value("t", -99));
}

}  // namespace
}  // namespace nearway
