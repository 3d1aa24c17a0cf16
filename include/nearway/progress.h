// How far some work has come, and how long the rest will take, as a line for people.
//
//   nearway::ProgressBar bar("Searching", 1000);
//   bar.line(250, 20);
//   bar.line(500, 60);  // "Searching [===============               ]  50%, 1 min 20 s left"
#pragma once

#include <cstddef>
#include <string>

namespace nearway {

class ProgressBar {
 public:
  ProgressBar(std::string task, std::size_t total);

  /// The line to show when `done` items are finished, `seconds` after the start. Neither number may
  /// go back from one call to the next. The time left goes by the recent pace, and is left out
  /// until a pace is known. The wording may change.
  std::string line(std::size_t done, double seconds);

 private:
  struct Mark {
    std::size_t done = 0;
    double seconds = 0;
  };

  std::string task_;
  std::size_t total_;
  Mark earlier_;  ///< The pace is measured from here.
  Mark later_;
};

}  // namespace nearway
