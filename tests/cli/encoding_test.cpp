#include "cli/command.h"

namespace nearway::testing {
namespace {

using ::testing::HasSubstr;

class Encoding : public CommandTest {
 protected:
  static std::string reading(const std::string& file, const std::string& encoding) {
    return "distance room.wkt " + file + " --matrix --encoding " + encoding;
  }

  /// The id of a table's only row, which must be read with no warning.
  static std::string only_id(const std::string& file, const std::string& encoding) {
    const Outcome outcome = run(reading(file, encoding));
    EXPECT_EQ(outcome.err, "") << file;
    return column(outcome.out, 0).at(0);
  }

  /// Writes a Darwin Core archive whose <core> has the attribute.
  static std::string archive(const std::string& attribute, const std::string& table) {
    write("t.csv", table);
    write("meta.xml",
          "<archive><core ignoreHeaderLines='1' " + attribute +
              "><files><location>t.csv</location></files><id index='2'/>"
              "<field index='0' term='x'/><field index='1' term='y'/></core></archive>");
    shell("cmake -E tar cf t.zip --format=zip t.csv meta.xml");
    return "t.zip";
  }

  /// A table with the id "a", in code units of `width` bytes and with no byte order mark.
  static std::string wide_table(std::size_t width, bool is_big_endian) {
    const std::string zeros(width - 1, '\0');
    std::string bytes;
    for (const char c : std::string("x,y,id\n1,1,a\n"))
      bytes += is_big_endian ? zeros + c : c + zeros;
    return bytes;
  }

  static constexpr const char* kCyrillic = "x,y,id\n1,1,\xCE\xEC\xF1\xEA\n";
};

TEST_F(Encoding, ServesPlainPackedAndPipedTables) {
  write("t.csv", kCyrillic);
  shell("gzip -k t.csv && cmake -E tar cf t.zip --format=zip t.csv");
  for (const char* file : {"t.csv", "t.csv.gz", "t.zip", "- <t.csv"})
    EXPECT_EQ(only_id(file, "windows-1251"), "Омск");
  EXPECT_THAT(run("distance room.wkt t.csv --matrix").err, HasSubstr("--encoding"));
}

TEST_F(Encoding, DecodesBeforeItLooksForSeparators) {
  // The second byte of this letter is a bar.
  EXPECT_EQ(only_id(write("t.csv", "id|x|y\n\x83\x7C|1|1\n"), "SHIFT_JIS"), "ポ");
}

TEST_F(Encoding, KeepsALastLetterThatAnAccentCouldFollow) {
  EXPECT_EQ(only_id(write("t.csv", "x,y,id\n1,1,Hanoi"), "CP1258"), "Hanoi");
}

TEST_F(Encoding, GivesWayToWhatAFileSaysItself) {
  EXPECT_EQ(only_id(write("t.csv", "\ufeffx,y,id\n1,1,Омск\n"), "CP1251"), "Омск");
  EXPECT_EQ(only_id(archive("encoding='UTF-8'", "x,y,id\n1,1,Омск\n"), "CP1251"), "Омск");
  EXPECT_EQ(only_id(archive("", kCyrillic), "CP1251"), "Омск");
}

TEST_F(Encoding, OutweighsAGuessFromZeroBytes) {
  EXPECT_EQ(only_id(write("t.csv", wide_table(4, false)), "UTF-32LE"), "a");
  EXPECT_EQ(only_id(write("t.csv", wide_table(4, true)), "UTF-32BE"), "a");
}

TEST_F(Encoding, ZeroBytesOutweighAnArchiveUnlessItSaysUtf32) {
  EXPECT_EQ(only_id(archive("encoding='UTF-16'", wide_table(2, true)), "CP1251"), "a");
  EXPECT_EQ(only_id(archive("encoding='latin1'", wide_table(2, false)), "CP1251"), "a");
  EXPECT_EQ(only_id(archive("encoding='UTF-32LE'", wide_table(4, false)), "CP1251"), "a");
}

TEST_F(Encoding, ServesLinesThatAreWronglySaidToBeUtf8) {
  EXPECT_EQ(only_id(write("t.csv", std::string("\ufeff") + kCyrillic), "CP1251"), "Омск");
  EXPECT_EQ(only_id(archive("encoding='UTF-8'", kCyrillic), "CP1251"), "Омск");
  expect_failure(reading("t.zip", "UTF-8"), 1, "line 2: this is not text in UTF-8");
  EXPECT_THAT(run(reading(archive("encoding='UTF-8'", "x,y,id\n1,1,Омск\xEA\n"), "CP1251")).err,
              HasSubstr("most of this looks like UTF-8"));
}

TEST_F(Encoding, WarnsOfATableThatLooksLikeUtf8) {
  for (const std::size_t blank_lines : {0, 200'000}) {
    write("t.csv", "x,y,id\n" + std::string(blank_lines, '\n') + "1,1,Омск\n");
    EXPECT_THAT(run(reading("t.csv", "CP1251")).err,
                HasSubstr("t.csv: this looks like UTF-8, but is read as CP1251"));
  }
  EXPECT_EQ(only_id("t.csv", "utf8"), "Омск");
}

TEST_F(Encoding, MistakesAreNamed) {
  write("t.csv", kCyrillic);
  expect_failure(reading("t.csv", "runes"), 2, R"(--encoding: this system cannot decode "runes")");
  expect_failure(reading("t.csv", "UTF-8//IGNORE"), 2, "cannot decode");
  expect_failure(reading("t.csv", "UTF-8"), 1, "t.csv, line 2: this is not text in UTF-8");
}

}  // namespace
}  // namespace nearway::testing
