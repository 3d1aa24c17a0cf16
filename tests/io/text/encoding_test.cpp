#include "io/text/encoding.h"

#include <gmock/gmock.h>

namespace nearway::io {
namespace {

using ::testing::FieldsAre;

TEST(Utf8Detector, WaitsForAWholeCharacterBeyondAscii) {
  for (const auto& [last, is_utf8] : {std::pair{"\xAC", true}, {",", false}}) {
    Utf8Detector detector;
    for (const char* piece : {"plain", "a\xE2", "", "\x82"})
      EXPECT_EQ(detector.judge(piece), std::nullopt);
    EXPECT_EQ(detector.judge(last), is_utf8);
  }
}

TEST(GuessText, KeepsUtf8) {
  for (const char* text : {"", "plain", "Łódź \U0001F41F \U0010FFFF"})
    EXPECT_THAT(guess_text(text), FieldsAre(text, false, false));
}

TEST(GuessText, TakesWhatIsNotUnicodeAsWindows1252) {
  EXPECT_THAT(guess_text("\xC0\x80"), FieldsAre("À€", true, false));  // a longer form than needed
  EXPECT_THAT(guess_text("\xED\xB0\x80"), FieldsAre("í°€", true, false));       // a surrogate
  EXPECT_THAT(guess_text("\xF6\xB4\xB0\xB0"), FieldsAre("ö´°°", true, false));  // above U+10FFFF
  EXPECT_THAT(guess_text("\xE9\x81."), FieldsAre("é\ufffd.", true, true));
}

TEST(GuessText, ATieIsUtf8OnlyIfTheTextMayBeCut) {
  EXPECT_THAT(guess_text("é\xC5", true), FieldsAre("é\ufffd", false, true));
  EXPECT_THAT(guess_text("é\xC5", false), FieldsAre("Ã©Å", true, false));
  EXPECT_THAT(guess_text("éé\xC5", false), FieldsAre("éé\ufffd", false, true));
}

TEST(GuessText, TakesTextsOfAnyLength) {
  std::string euros;
  for (int i = 0; i < 100'000; ++i) euros += "€";
  EXPECT_TRUE(guess_text(euros).was_utf8());
  EXPECT_TRUE(guess_text(std::string(100'000, '\x80')).text == euros);
}

}  // namespace
}  // namespace nearway::io
