#include "io/table.h"

#include <string>
#include <vector>

#include "io/scratch.h"

namespace nearway::io {
namespace {

using namespace std::string_literals;
using nearway::testing::fails_with;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

class TextTable : public nearway::testing::InScratchFolder {
 protected:
  using Rows = std::vector<std::pair<std::string, double>>;

  /// The columns "id" and "x" of a file, with -1 where x is no number.
  Rows rows(std::string_view bytes) {
    const auto table =
        open_table(write("t.csv", bytes), {[](const Names& names) { return has_name(names, "x"); }},
                   [&](const Warning& warning) { warnings_.push_back(to_line(warning)); });
    Rows result;
    while (table->next()) {
      const double x = table->number(find_column(*table, "x").value_or(1)).value_or(-1);
      result.emplace_back(table->text(find_column(*table, "id").value_or(0)), x);
    }
    return result;
  }

  auto reading(const std::string& bytes) {
    return [this, bytes] { rows(bytes); };
  }

  std::vector<std::string> warnings_;
};

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8);
  }
  return bytes;
}

TEST_F(TextTable, OrdinaryFormsReadAlike) {
  const Rows expected{{"Môn", 1.5}, {"b", -20}};
  for (const std::string& bytes : {
           "id,x\nMôn,1.5\nb,-20\n"s,
           "id,x\r\nMôn,1.5\r\nb,-20"s,
           "id,x\rMôn,1.5\rb,-20\r"s,
           "\ufeffid,x\nMôn,1.5\nb,-20\n"s,
           "X\tID\n1.5\tMôn\n-20\tb\n"s,
           "sep=;\nid;x\nMôn;1,5\nb;-20\n"s,
           "id|x\nMôn|+15e-1\nb|\u221220\n"s,
           " id , x \n Môn\u00a0,\t1.5\nb, -20 \n"s,
           "\"id\";\"x\"\n\"Môn\" ; \"1.5\"\n\"b\";\"-20\"\n"s,
           "Places, 2024\n\nid,x,,\n,,,\nMôn,1.5,,\n\n# checked\nb,-20\n\x1a"s,
           utf16(u"\ufeffid,x\r\nMôn,1.5\r\nb,-20\r\n", false),
           utf16(u"\ufeffid,x\nMôn,1.5\nb,-20", true),
           utf16(u"id,x\nMôn,1.5\nb,-20\n", false),
       }) {
    EXPECT_EQ(rows(bytes), expected) << bytes;
  }
  EXPECT_THAT(warnings_, ElementsAre());
}

TEST_F(TextTable, Windows1252IsReadAndAnnouncedOnce) {
  EXPECT_EQ(rows("id,x\nM\xF4n,1\n\x80,2\n"), (Rows{{"Môn", 1}, {"€", 2}}));
  EXPECT_THAT(warnings_, ElementsAre(HasSubstr("t.csv, line 2: this is not UTF-8")));
}

TEST_F(TextTable, QuotesHoldSeparatorsQuotesAndLines) {
  EXPECT_EQ(rows("id,x\n\"a,\"\"b\"\"\r\n\r\nc\",1\n5\" pipe,2\n\"\",3\n"),
            (Rows{{"a,\"b\"\n\nc", 1}, {"5\" pipe", 2}, {"", 3}}));
}

TEST_F(TextTable, AQuoteIsOnlyACharacterWhereTheRowsProveIt) {
  // As quotes, the first two would join their lines into one sound row.
  EXPECT_EQ(rows("id\tx\n\"a\t1\nb\"\t2\n"), (Rows{{"\"a", 1}, {"b\"", 2}}));
  EXPECT_EQ(rows("x|id\n1|\"a\n\n2|b\"\n"), (Rows{{"\"a", 1}, {"b\"", 2}}));
  EXPECT_EQ(rows("id\tx\n\"a\"\t1\n\"Big\" Rock\t2\n"), (Rows{{"\"a\"", 1}, {"\"Big\" Rock", 2}}));
  EXPECT_EQ(rows("\"a\t1\t5\nb\t2\t5\n"), (Rows{{"\"a", 1}, {"b", 2}}));
  EXPECT_EQ(rows("id\tx\tgbifID\n\"a\"\t1\t7\n"), (Rows{{"\"a\"", 1}}));
  std::string late = "x\tid\n";
  for (int i = 0; i < 500; ++i) late += "1\ta\n";
  EXPECT_EQ(rows(late + "2\t\"b\n3\tc\"\n").at(500), (Rows::value_type{"\"b", 2}));

  EXPECT_EQ(rows("x\tid\n1\t\"a\nb\"\n2\t\"c\td\"\n"), (Rows{{"a\nb", 1}, {"c\td", 2}}));
  EXPECT_EQ(rows("id;x;note\n\"a;b\";1\n"), (Rows{{"a;b", 1}}));
}

TEST_F(TextTable, OnlyWholeFiniteNumbersCount) {
  for (const auto* cell : {"", "NA", "nan", "inf", "1e999", "12m", "1 2", "+-1", "0x10", "1.2.3"}) {
    EXPECT_EQ(rows("id,x\na,"s + cell), (Rows{{"a", -1}})) << cell;
  }
}

TEST_F(TextTable, ACommaIsDecimalOnlyIfTheFileProvesIt) {
  EXPECT_EQ(rows("id;x\na;3,582\nb;0,125\n"), (Rows{{"a", 3.582}, {"b", 0.125}}));
  EXPECT_THAT(reading("id;x\na;3,582\nb;17\n"), fails_with("line 2: the comma in \"3,582\" could"));
  EXPECT_THAT(reading("id;x\na;1.234\nb;0,5\n"), fails_with("\"1.234\" on line 2 has a point"));
}

TEST_F(TextTable, AMarkIsForThousandsOnlyIfTheColumnProvesIt) {
  EXPECT_EQ(rows("id;x\na;3,582\nb;1,000,125\n"), (Rows{{"a", 3582}, {"b", 1000125}}));
  EXPECT_EQ(rows("id;x\na;3.582\nb;1.000,5\n"), (Rows{{"a", 3582}, {"b", 1000.5}}));
  EXPECT_EQ(rows("id;x\n1.000.000;3.582\n"), (Rows{{"1.000.000", 3.582}}));
  EXPECT_THAT(reading("id;x\na;1.000.000\nb;0.5\n"),
              fails_with("other numbers have points for thousands"));
}

TEST_F(TextTable, FaultsNameTheirLine) {
  EXPECT_THAT(reading("id,x\r\n\r\nHull, East,1\r\n"),
              fails_with("t.csv, line 3: there are 3 cells"));
  EXPECT_THAT(reading("id,x\n\"a,1\nb,2\n"), fails_with("line 2: a quote opens here"));
  EXPECT_THAT(reading("id,x\n\"a\"b,1\n"), fails_with("line 2: text follows a closing quote"));
  EXPECT_THAT(reading("id,x\na\0,1\n"s), fails_with("line 2: this is not text"));
  EXPECT_THAT(reading("id,x,X\na,1,2\n"), fails_with("columns 2 and 3 are both named \"x\""));
  EXPECT_THAT(reading(""), fails_with("t.csv: there is no header"));
}

TEST_F(TextTable, RowsCrossTheEndsOfBuffers) {
  std::u16string wide = u"\ufeffid,x\r\n";
  std::string narrow = "id,x\r\n";
  for (int i = 0; i < 70'000; ++i) {  // rows of odd length meet a buffer's end at every offset
    wide += u"\U0001F41F,7\r\n";
    narrow += "\U0001F41F,7\r\n";
  }
  const Rows expected(70'000, {"\U0001F41F", 7});
  EXPECT_TRUE(rows(narrow) == expected);
  EXPECT_TRUE(rows(utf16(wide, false)) == expected);
}

}  // namespace
}  // namespace nearway::io
