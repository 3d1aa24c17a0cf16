#pragma once

#include <cstddef>
#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "geometry/limits.h"
#include "io/text.h"

namespace nearway::io {

/// Whether a path is "-" or a pipe, whose writer may be waiting for an answer.
bool is_stream(const std::string& path);

/// The lines of a text file as UTF-8, whatever its encoding and line ends. It never waits for more
/// input than the line that it returns, so it can serve a conversation through a pipe.
class LineReader {
 public:
  /// "-" is standard input. Throws Error if the file cannot be opened.
  /// `next` throws Error for a line of more than `longest` bytes.
  LineReader(const std::string& path, Warn warn, std::size_t longest = limits::kRowLength);

  /// For bytes that are already in memory.
  struct Text {
    std::string name;
    std::string bytes;
  };
  explicit LineReader(Text text);
  ~LineReader();

  /// The next line, without its end, valid until the next call.
  std::optional<std::string_view> next();

  /// The file, as messages name it.
  [[nodiscard]] const std::string& name() const { return name_; }

  /// Whether its writer may be waiting for an answer, so that no one should read ahead.
  [[nodiscard]] bool is_live() const { return is_live_; }

  /// The number of the last line returned, from 1.
  [[nodiscard]] std::size_t line() const { return line_; }

 private:
  class Decoder;

  bool read_bytes(std::string& out);
  void detect_encoding();
  bool refill();
  std::string_view as_utf8(std::string_view line);

  std::string name_;
  Warn warn_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::unique_ptr<Decoder> wide_;    // for a file in UTF-16 or UTF-32
  std::unique_ptr<Decoder> legacy_;  // for lines that are not UTF-8
  std::string undecoded_;
  std::string buffer_;
  std::string recoded_;
  std::size_t longest_ = limits::kRowLength;
  bool is_live_ = false;
  std::size_t position_ = 0;
  std::size_t line_ = 0;
  bool after_return_ = false;
  bool ended_ = false;
};

}  // namespace nearway::io
