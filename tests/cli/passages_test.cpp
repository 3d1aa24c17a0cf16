// The named passages on real maps of the world.
#include <array>
#include <cmath>

#include "cli/command.h"

namespace nearway::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// Two points at sea, within an extent where no other way joins them.
struct Transit {
  std::string passage;
  std::string from;
  std::string to;
  std::string extent;
  double kilometres;  ///< Roughly.
};

const std::array<Transit, 15> kTransits{{
    {"suez", "32,32.5", "35,26.5", "29,25,37,34", 750},
    {"panama", "-80.3,10.3", "-79.3,7.5", "-81.5,7,-78,11", 340},
    {"kiel", "7,54.3", "11.6,54.4", "6,53,12.5,55.2", 340},
    {"corinth", "19.8,38", "24.1,37.3", "19,37.1,25,39", 420},
    {"bosporus", "30,42.3", "25.3,39.2", "24.5,38.5,31,43", 550},
    {"gibraltar", "-8,35.5", "-3.5,36.2", "-9,34,-2,38", 410},
    {"bab-el-mandeb", "41.3,16", "46,12", "40,10,47,17", 720},
    {"hormuz", "53,26", "58,24.6", "52,23,59,29", 610},
    {"malacca", "99,5", "105.3,2.5", "98,0,106,6", 950},
    {"bering", "-168,63.5", "-168,68", "-176,63,-160,69", 500},
    {"northwest", "-68,73", "-135,73", "-140,64,-50,85", 2000},
    {"northeast", "75,76", "125,77", "-45,72,130,90", 1300},
    {"dover", "-1,50.1", "3,52.3", "-2,49,5,53", 370},
    {"sunda", "104,-7.2", "107,-4.7", "103,-7.4,108,-4.3", 440},
    {"magellan", "-67,-52.5", "-76.3,-52.6", "-77,-54.1,-66,-51", 760},
}};

class World : public CommandTest {
 protected:
  void SetUp() override {
    CommandTest::SetUp();
    if (!link_shared()) GTEST_SKIP() << "The shared data is not here.";
  }

  static std::string route(const std::string& domain, const std::string& from,
                           const std::string& to) {
    write("from.csv", "lon,lat\n" + from + "\n");
    write("to.csv", "lon,lat\n" + to + "\n");
    const std::string folder = domain.starts_with("world:") ? "" : "shared/data/world/";
    const Outcome outcome = run("distance " + folder + domain + " from.csv to.csv --passages");
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(outcome.err, ::testing::Not(HasSubstr("gate")));
    return outcome.out;
  }
};

class EachMap : public World, public ::testing::WithParamInterface<std::string> {};

TEST_P(EachMap, EachPassageOpensAndCloses) {
  for (const auto& [passage, from, to, extent, kilometres] : kTransits) {
    SCOPED_TRACE(passage);
    const std::string open = GetParam() + " --extent=" + extent + " --open " + passage;
    const std::string through = route(open, from, to);
    EXPECT_NEAR(numbers(through, 2).at(0) / 1000, kilometres, 0.06 * kilometres);
    EXPECT_THAT(column(through, 5), ElementsAre(passage));
    EXPECT_THAT(column(route(open + " --close " + passage, from, to), 4),
                ElementsAre("unreachable"));
  }
}

INSTANTIATE_TEST_SUITE_P(Passages, EachMap,
                         ::testing::Values("ne_110m_land.zip --barrier",
                                           "ne_50m_land.zip --barrier", "ne_10m_land.zip --barrier",
                                           "world:ocean", "etopo20.cdf --inside ..-5"));

TEST_F(World, TheArcticClosesOverThePoleToo) {
  const auto passages = [](const std::string& options) {
    return column(route("ne_110m_land.zip --barrier " + options, "3,53", "141,35"), 5).at(0);
  };
  EXPECT_EQ(passages(""), "northeast;bering");
  EXPECT_EQ(passages("--close northeast"), "northwest;bering");
  EXPECT_EQ(passages("--close northeast --close northwest"), "dover;sunda");
  EXPECT_EQ(passages("--close northeast --close northwest --open suez"),
            "dover;gibraltar;suez;bab-el-mandeb;malacca");
}

TEST_F(World, AClosedStraitSendsRoutesRoundItsIsland) {
  for (const auto& [passage, from, to, extent, kilometres] :
       {Transit{"dover", "-1,50.1", "3,52.3", "-12,47,8,62", 2250},
        Transit{"magellan", "-67,-52.5", "-76.3,-52.6", "-79,-58,-62,-50", 1150}}) {
    const std::string round =
        route("world:ocean --extent=" + extent + " --close " + passage, from, to);
    EXPECT_NEAR(numbers(round, 2).at(0) / 1000, kilometres, 0.06 * kilometres);
    EXPECT_THAT(column(round, 5), ElementsAre(""));
  }
}

TEST_F(World, AGridOfDepthsMeetsItselfAtItsEdge) {
  // Its longitudes run from 20° to 380°, and these two lie on the shelf either side of that.
  for (const std::string range : {"..-20", "-200..0"}) {
    const std::string out = route("etopo20.cdf --inside " + range, "19.7,-35.1", "20.4,-35.1");
    EXPECT_NEAR(numbers(out, 2).at(0), numbers(out, 3).at(0), 1e-3) << range;
  }
}

TEST_F(World, InfoSaysWhichAreOpen) {
  const std::string land = "info shared/data/world/ne_50m_land.zip ";
  EXPECT_THAT(run(land + "--barrier --open kiel --close bering").out,
              HasSubstr("\nOpen:     kiel, bosporus, gibraltar, bab-el-mandeb, hormuz, malacca, "
                        "northwest, northeast, dover, sunda, magellan\n"
                        "Closed:   suez, panama, corinth, bering\n"));
  EXPECT_THAT(run(land).out, ::testing::Not(::testing::ContainsRegex("Open:|Closed:")));
}

TEST_F(World, PassagesServeAProjectedMap) {
  const std::string sea = "../coast/aegean.fgb --open corinth";
  EXPECT_THAT(column(route(sea, "20.95,38.02", "24.3,37"), 5), ElementsAre("corinth"));
}

}  // namespace
}  // namespace nearway::testing
