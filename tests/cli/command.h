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
  /// `arguments` are read by the shell, which first runs `setup`.
  explicit Process(const std::string& arguments, const std::string& setup = {});
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  void send(const std::string& text) const;

  /// The next line with its end, or what there is of it at the end or after half a minute.
  [[nodiscard]] std::string receive() const;

  void close_output();
  void interrupt(int signal) const;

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

  /// Runs another program, such as one of GDAL's, which must succeed.
  static void shell(const std::string& line) { ASSERT_EQ(std::system(line.c_str()), 0) << line; }

  /// Links the data that is not in the repository as "shared". False if it is not here.
  static bool link_shared();

  /// The numbers of a column, with NaN for an empty cell.
  static std::vector<double> numbers(const std::string& csv, int index);

  /// The cells of one column of CSV that has no quotes, without the header.
  static std::vector<std::string> column(const std::string& csv, int index);
};

}  // namespace nearway::testing
