#include <array>

#include "io/scratch.h"
#include "io/table.h"
#include "io/table_writer.h"
#include "io/text/output.h"

namespace nearway::io {
namespace {

using namespace std::string_view_literals;
using nearway::testing::fails_with;
using ::testing::ElementsAre;

class Writing : public nearway::testing::InScratchFolder {
 protected:
  static constexpr std::string_view kAwkward = "Môn, \"north\"\\\nshore";
  static constexpr double kLong = 0.1 + 0.2;

  static void write_rows(const std::string& name, Shape shape, std::span<const Point> points) {
    Output output(name);
    const auto writer = open_writer(
        output, {{{"name"}, {"value", Column::Type::kReal}, {"rank", Column::Type::kInteger}},
                 shape,
                 Crs("ESRI:102008")});
    std::array<Rows, 3> blocks;  // The first stays empty.
    writer->add(blocks[1], std::array<Cell, 3>{kAwkward, kLong, std::int64_t{7}}, points);
    writer->add(blocks[2], std::array<Cell, 3>{"nowhere"sv}, {});
    for (const Rows& rows : blocks) writer->write(rows);
    writer->finish();
    output.commit();
  }
};

TEST_F(Writing, EveryFormatReadsBackExactlyAndInOrder) {
  const Point point{1e6 / 3, -kLong};
  for (const std::string name : {"t.csv", "t.geojson", "t.gpkg", "t.fgb"}) {
    SCOPED_TRACE(name);
    write(name, "an earlier file");
    write_rows(name, Shape::kPoint, {&point, 1});
    const auto table = open_table(name, {[](const Names&) { return true; }});
    ASSERT_TRUE(table->next());
    EXPECT_EQ(table->text(0), kAwkward);
    EXPECT_EQ(table->number(1), kLong);
    EXPECT_EQ(table->text(2), "7");
    if (name != "t.csv") {
      EXPECT_EQ(table->geometry(), point);
      EXPECT_EQ(table->geometry_crs().value_or(Crs()).description(),
                Crs("ESRI:102008").description());
    }
    ASSERT_TRUE(table->next());
    EXPECT_EQ(table->text(0), "nowhere");
    EXPECT_EQ(table->text(1), "");
    EXPECT_EQ(table->geometry(), std::nullopt);
    EXPECT_FALSE(table->next());
  }
  EXPECT_THAT(files(), ElementsAre("t.csv", "t.fgb", "t.geojson", "t.gpkg"));
}

TEST_F(Writing, LinesInCsvAreWellKnownText) {
  write_rows("t.csv", Shape::kLine, std::array{Point{0, 0.5}, Point{100'000, 2}});
  EXPECT_THAT(read("t.csv"),
              ::testing::EndsWith(",7,\"LINESTRING (0 0.5, 100000 2)\"\nnowhere,,,\n"));
}

TEST_F(Writing, WithoutACommitTheEarlierFileStays) {
  write("t.csv", "earlier");
  {
    Output output("t.csv");
    output.write("later");
    output.flush();
  }
  EXPECT_EQ(read("t.csv"), "earlier");
  EXPECT_THAT(files(), ElementsAre("t.csv"));
  EXPECT_THAT([] { Output("absent/t.csv"); },
              fails_with("cannot write absent/t.csv: No such file"));
}

TEST_F(Writing, AnInputIsKnownUnderAnyName) {
  const Names inputs{write("in.csv", "x")};
  std::filesystem::create_symlink("in.csv", "soft.csv");
  std::filesystem::create_hard_link("in.csv", "hard.csv");
  for (const std::string name : {"./in.csv", "soft.csv", "hard.csv"}) {
    EXPECT_THAT([&] { check_no_overwrite(inputs, Names{name}); }, fails_with("is also an input"));
  }
  EXPECT_THAT(
      [&] {
        check_no_overwrite(inputs, Names{"a.csv", "", "./a.csv"});
      },
      fails_with("two outputs"));
  EXPECT_NO_THROW(check_no_overwrite(inputs, Names{"a.csv", "", ""}));
}

}  // namespace
}  // namespace nearway::io
