#include "io/row_sink.h"

#include <fmt/format.h>

#include <random>
#include <string>
#include <vector>

#include "base/threads.h"
#include "io/climate.h"
#include "io/point_table.h"
#include "io/points.h"
#include "io/scratch.h"

namespace nearway::io {
namespace {

/// Writes down each row, and counts those that came by way of a follower.
class Transcript final : public RowSink {
 public:
  explicit Transcript(Table& table) : table_(table) {}

  void read_row() override {
    text +=
        fmt::format("{}|{}|{}\n", table_.text(0), table_.number(1).value_or(-1), table_.text(3));
  }
  [[nodiscard]] std::unique_ptr<RowSink> follower(Table& part) const override {
    return std::make_unique<Transcript>(part);
  }
  [[nodiscard]] bool knows_all_of(const RowSink& /*follower*/) const override { return true; }
  void append(const RowSink& follower) override {
    text += dynamic_cast<const Transcript&>(follower).text;
    ++parts;
  }

  std::string text;
  std::size_t parts = 0;

 private:
  Table& table_;
};

class SharedReading : public nearway::testing::InScratchFolder {
 protected:
  void SetUp() override {
    InScratchFolder::SetUp();
    const Threads threads(2);
    if (Threads::available() < 2) GTEST_SKIP() << "there is only one core";
  }

  /// What `read(warn)` returns, after any warnings, or else its error.
  static std::string outcome(unsigned most, auto read) {
    const Threads threads(most);
    std::string told;
    try {
      const std::string rows = read([&](const Warning& warning) { told += to_line(warning); });
      return told + rows;
    } catch (const Error& error) {
      return told + error.what();
    }
  }
};

/// Plain rows, and now and then one that changes how others are read, or is a fault.
std::string table_with_surprises(std::mt19937& random) {
  const char separator = ",;\t"[random() % 3];
  const std::string end = random() % 2 == 0 ? "\n" : "\r\n";
  const std::vector<std::string> surprises{"a,1.5,2,n",
                                           "a,\"1,5\",2,n",
                                           "a,\"1,234.5\",2,n",
                                           "a,1.234.567,2,n",
                                           "a,1,2,\"two\nlines\n\n\"",
                                           "a,1,2,\"never closed",
                                           "\"a\" b,1,2,n",
                                           "a,1,2,3,4",
                                           "# a comment",
                                           "",
                                           "id,x,y,note",
                                           "caf\xe9,1,2,n",
                                           "caf\u00e9,1,2,n",
                                           "\ufeffa,1,2,n",
                                           "a,1,2,n\rb,3,4,n",
                                           "a,NA,,n",
                                           "---"};
  const std::array chosen{random() % surprises.size(), random() % surprises.size()};
  std::string text = "id,x,y,note" + end;
  for (int row = 0; row < 600; ++row) {
    text += (row > 150 && random() % 100 == 0 ? surprises[chosen[random() % 2]]
                                              : fmt::format("r{0},{0},7,n", row)) +
            end;
  }
  for (bool is_quoted = false; char& c : text) {
    is_quoted = c != '\n' && is_quoted != (c == '"');
    if (c == ',' && !is_quoted) c = separator;
  }
  return random() % 2 == 0 ? text : text.substr(0, text.size() - end.size());
}

TEST_F(SharedReading, GivesTheRowsWarningsAndErrorsOfOneThread) {
  std::size_t parts = 0;
  for (int seed = 0; seed < 600; ++seed) {
    std::mt19937 random(seed);
    const std::string path = write("t.csv", table_with_surprises(random));
    const std::size_t part_bytes = 10 + random() % 200;
    const auto read = [&](const Warn& warn) {
      const auto table = open_point_table(path, {.warn = warn});
      Transcript rows(*table);
      read_to_end(*table, std::array<RowSink*, 1>{&rows}, part_bytes);
      parts += rows.parts;
      return rows.text;
    };
    ASSERT_EQ(outcome(2, read), outcome(1, read)) << "seed " << seed;
  }
  EXPECT_GT(parts, 6000);
}

TEST_F(SharedReading, KeepsTheIdsCellsAndValuesOfALargeTable) {
  std::string text = "lon,lat,code,t\n";
  const std::string padding(200, ' ');
  for (int row = 0; row < 16'000; ++row) {
    // Each of these is the first of its kind, in a part of its own.
    text += fmt::format("{},{}.5,{},{}{}\n", row == 5000 || row == 15'000 ? "" : "3.25", row % 60,
                        row == 9000 ? "007" : "7", row == 13'000 ? -9999 : row % 30, padding);
  }
  const std::string path = write("t.csv", text);
  const auto read = [&](const Warn& warn) {
    Climate climate(path, {.domain_crs = Crs("EPSG:32631"), .keep = {"code"}, .warn = warn}, {"t"});
    const PointFile& file = climate.file();
    std::string rows = fmt::format("{}", file.source.kept[0].is_numeric);
    for (std::size_t i = 0; i < file.size(); ++i) {
      rows += fmt::format("{} {} {} {} {}\n", file.ids[i], file.points[i].x, file.points[i].y,
                          file.kept[i], climate.values(0)[i]);
    }
    return rows;
  };
  const std::string alone = outcome(1, read);
  EXPECT_THAT(alone.substr(0, 1000), ::testing::AllOf(::testing::HasSubstr("line 5002"),
                                                      ::testing::HasSubstr("line 13002")));
  EXPECT_TRUE(outcome(2, read) == alone);
}

}  // namespace
}  // namespace nearway::io
