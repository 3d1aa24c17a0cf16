// Runs the built command, as a user or another program would.
#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "io/scratch.h"

namespace nearway::testing {

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

/// The command, running, with pipes for its standard input and output.
class Process {
 public:
  /// `arguments` are read by the shell.
  explicit Process(const std::string& arguments);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  void send(const std::string& text) const;

  /// The next line with its end, or what there is of it at the end or after half a minute.
  [[nodiscard]] std::string receive() const;

  void close_output();
  void interrupt() const;

  /// Closes its input and waits. The status is negative if a signal ended it.
  Outcome finish();

 private:
  pid_t id_ = -1;
  int input_ = -1;
  int output_ = -1;
};

/// Starts with an L-shaped room, with the inner corner at (3, 4), in "room.wkt".
class CommandTest : public InScratchFolder {
 protected:
  void SetUp() override;

  static Outcome run(const std::string& arguments) { return Process(arguments).finish(); }

  /// Expects a failure with that status and message, and no results.
  static void expect_failure(const std::string& arguments, int status, const std::string& message);

  /// The cells of one column of CSV that has no quotes, without the header.
  static std::vector<std::string> column(const std::string& csv, int index);
};

}  // namespace nearway::testing
