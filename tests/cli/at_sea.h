#pragma once

#include "cli/command.h"

namespace nearway::testing {

/// A sea from 0° to 4° east and from 50° to 54° north, with a site at (1, 51).
class AtSea : public CommandTest {
 protected:
  void SetUp() override {
    CommandTest::SetUp();
    write("sea.geojson",
          R"({"type":"Polygon","coordinates":[[[0,50],[4,50],[4,54],[0,54],[0,50]]]})");
    write("site.csv", "lon,lat\n1,51\n");
  }

  static std::string from(const std::string& queries) {
    return "nearest sea.geojson site.csv " + queries;
  }

  /// Expects queries with these ids, which lie one, two and more degrees north of the site.
  static Outcome expect_rows(const std::string& queries, const std::vector<std::string>& ids) {
    Outcome outcome = run(from(queries));
    EXPECT_EQ(column(outcome.out, 0), ids) << queries << ": " << outcome.err;
    for (double degrees = 1; const double distance : numbers(outcome.out, 2))
      EXPECT_NEAR(distance, 111195.08 * degrees++, 0.01) << queries;
    return outcome;
  }

  static void zip(const std::string& name, const std::string& entries) {
    shell("cmake -E tar cf " + name + " --format=zip " + entries);
  }
};

}  // namespace nearway::testing
