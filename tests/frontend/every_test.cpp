#include "frontend/every.h"

#include <gmock/gmock.h>

namespace nearway::frontend {
namespace {

std::string as_option(std::string_view option, std::string_view value) {
  return "--" + std::string(option) + " " + std::string(value);
}

TEST(Every, ReadsTimesAsSeconds) {
  const std::vector<std::pair<const char*, double>> cases{
      {"30s", 30},         {"10min", 600},   {" 10 Mins ", 600}, {"1h", 3600},
      {"1.5 hours", 5400}, {"hourly", 3600}, {"day", 86'400},    {"2d", 172'800},
      {"1 week", 604'800}, {"250ms", 0.25},  {"1h 30min", 5400}, {"1:30:00", 5400},
      {"1e-05s", 1e-5}};
  for (const auto& [text, seconds] : cases) {
    const Every every = read_every(text, true, std::nullopt, as_option);
    EXPECT_EQ(std::pair(every.duration, every.length), std::pair(seconds, 0.0)) << text;
  }
}

TEST(Every, ReadsLengthsInTheUnitOfTheDomain) {
  const std::vector<std::pair<const char*, double>> cases{
      {"30", 30}, {"1e3", 1000}, {"10m", 5}, {"2 km", 1000}, {"1nmi", 926}, {"500 Metres", 250}};
  for (const auto& [text, length] : cases) {
    const Every every = read_every(text, false, 2, as_option);
    EXPECT_EQ(std::pair(every.duration, every.length), std::pair(0.0, length)) << text;
  }
}

TEST(Every, AsksWhetherMetresWereMeantAsMinutes) {
  EXPECT_THAT(check_every("30m", true).value().message, ::testing::HasSubstr("30min"));
  EXPECT_FALSE(check_every("30m", false));
  for (const char* sure : {"30min", "30 metres", "500m", "30"})
    EXPECT_FALSE(check_every(sure, true));
}

TEST(Every, SaysWhatIsWrong) {
  const auto refuses = [](const char* text, bool have_times, const char* words) {
    EXPECT_THAT([&] { read_every(text, have_times, std::nullopt, as_option); },
                ::testing::ThrowsMessage<Error>(::testing::HasSubstr(words)))
        << text;
  };
  for (const char* text : {"", "soon", "1 month", "1h30m", "1h30", "1,5h", "nan", "inf", "1e999s",
                           "2h-1min", "1e308w"})
    refuses(text, true, "is not a step");
  for (const char* text : {"0", "0s", "-5"}) refuses(text, true, "above 0");
  refuses("1h", false, "--order time");
  refuses("10m", true, "no CRS");
}

TEST(Every, TakesNumbersAsSecondsUnlessTheyAreDates) {
  using Texts = std::vector<std::string>;
  const auto read = [](const Texts& cells) { return in_seconds(cells, std::nullopt, as_option); };
  const Times plain = read({"0", "90.5", "1577836800"});
  EXPECT_EQ(plain.values, (std::vector{0.0, 90.5, 1577836800.0}));
  EXPECT_EQ(plain.kind, Times::Kind::kNumbers);
  EXPECT_FALSE(plain.warning);
  EXPECT_EQ(read({"10:00", "11:30"}).kind, Times::Kind::kClock);

  const std::vector dates = read({"2019-12-01", "2020-01-01"}).values;
  for (const Texts& cells :
       {Texts{"2019335", "2020001"}, {"201912", "202001"}, {"2019120100", "2020010100"}}) {
    const Times times = read(cells);
    EXPECT_EQ(times.values, dates) << cells[0];
    EXPECT_EQ(times.kind, Times::Kind::kDates);
    EXPECT_THAT(times.warning.value().message, ::testing::HasSubstr(cells[0]));
  }
  EXPECT_EQ(in_seconds({20191201, 20200101}).values, dates);
}

}  // namespace
}  // namespace nearway::frontend
