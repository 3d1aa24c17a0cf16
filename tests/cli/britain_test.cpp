// The command on the coast of Great Britain.
#include "cli/command.h"
#include "support/shared_data.h"

namespace nearway::testing {
namespace {

using ::testing::HasSubstr;

class Britain : public CommandTest {
 protected:
  void SetUp() override {
    CommandTest::SetUp();
    std::filesystem::create_directory_symlink(NEARWAY_EXAMPLE_DATA, "data");
  }
};

TEST_F(Britain, BarnstapleIsNearestToPlymouth) {
  const Outcome outcome = run("nearest data/britain.fgb data/cities.csv data/towns.csv");
  EXPECT_THAT(outcome.out, HasSubstr("\nBarnstaple,Plymouth,79"));
  EXPECT_THAT(outcome.err, HasSubstr("11 of 691 queries lie outside"));
}

using Case = std::tuple<std::string, std::string>;  // a folder, and options

class KnownAnswers : public Britain, public ::testing::WithParamInterface<Case> {};

TEST_P(KnownAnswers, MatchOnAnyNumberOfThreads) {
  const auto shared = shared_data();
  if (!shared) GTEST_SKIP() << "The cases with known answers are not here.";
  const auto& [folder, options] = GetParam();
  std::filesystem::create_directory_symlink(*shared / "cases" / folder, "case");
  const std::string command = "nearest data/britain.fgb case/sites.csv case/queries.csv " + options;

  const Outcome outcome = run(command + " --threads 1");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const std::string known = read("case/expected.csv");
  ASSERT_EQ(column(outcome.out, 0), column(known, 0));
  const auto found = column(outcome.out, 2);
  const auto expected = column(known, 1);
  for (std::size_t i = 0; i < expected.size(); ++i) {
    const double distance = std::stod(expected[i]);
    ASSERT_NEAR(std::stod(found[i]), distance, 1e-9 * distance) << "query " << i + 1;
  }
  EXPECT_TRUE(run(command + " --threads 2").out == outcome.out);
}

INSTANTIATE_TEST_SUITE_P(Britain, KnownAnswers,
                         ::testing::Combine(::testing::Values("britain_coastal", "britain_range"),
                                            ::testing::Values("", "--no-shortcut")),
                         [](const auto& test) {
                           const bool shortcut = std::get<1>(test.param).empty();
                           return std::get<0>(test.param) + (shortcut ? "" : "_no_shortcut");
                         });

}  // namespace
}  // namespace nearway::testing
