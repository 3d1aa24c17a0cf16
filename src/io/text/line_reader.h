#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/limits.h"
#include "io/text/bytes.h"
#include "io/text/encoding.h"
#include "io/text/text.h"

namespace nearway::io {

/// The lines of a text file as UTF-8, whatever its encoding and line ends, and through gzip. It
/// never waits for more input than the line that it returns, so it can serve a conversation through
/// a pipe.
class LineReader {
 public:
  /// "-" is standard input. Throws Error if the file cannot be opened.
  /// `next` throws Error for a line of more than `longest` bytes. The `encoding` is empty unless it
  /// is stated, and gives way to a byte order mark.
  LineReader(const std::string& path, const std::string& encoding, Warn warn,
             std::size_t longest = limits::kRowLength);

  /// For bytes that are already in memory.
  struct Text {
    std::string name;
    std::string bytes;
  };
  explicit LineReader(Text text);

  /// For bytes from elsewhere, such as an archive.
  LineReader(std::string name, Bytes bytes, const StatedEncoding& encoding, Warn warn);

  /// The next line, without its end, valid until the next call.
  std::optional<std::string_view> next();

  /// The file, as messages name it.
  [[nodiscard]] const std::string& name() const { return name_; }

  /// Whether its writer may be waiting for an answer, so that no one should read ahead.
  [[nodiscard]] bool is_live() const { return is_live_; }

  /// The number of the last line returned, from 1.
  [[nodiscard]] std::size_t line() const { return line_; }

  /// The next whole lines, as up to `count` readers of about so many bytes. This one stays where it
  /// is. None if it is live.
  std::vector<std::unique_ptr<LineReader>> parts_ahead(std::size_t count, std::size_t bytes);

  /// As `Table::pass_over`.
  bool pass_over(const LineReader& part);

 private:
  LineReader(const LineReader& whole, std::string_view lines);

  void drop_line_feed();
  bool read_bytes(std::string& out);
  std::string_view read_packing();
  void start(const StatedEncoding& stated = {});
  void check_for_utf8(std::string_view piece);
  bool refill();
  bool decode_more();
  std::string_view recoded(std::string_view line);
  std::string_view recoded_by_fallback(std::string_view line);

  std::string name_;
  Warn warn_;
  Bytes bytes_;
  std::string encoding_;            ///< Empty if each line's encoding is guessed.
  std::optional<Recoder> recoder_;  ///< Set unless `encoding_` is empty.
  std::optional<Utf8Detector>
      detector_;          ///< Set while a stated encoding may yet prove to be UTF-8.
  std::string fallback_;  ///< The user's encoding, for lines that are guessed not to be UTF-8.
  std::optional<Recoder> fallback_recoder_;  ///< Set once a line has needed `fallback_`.
  std::string undecoded_;
  std::string buffer_;
  std::string recoded_;
  std::size_t longest_ = limits::kRowLength;
  bool is_live_ = false;
  std::size_t position_ = 0;
  std::size_t line_ = 0;
  std::size_t part_size_ = 0;
  bool after_return_ = false;
  bool ended_ = false;
  bool has_legacy_ = false;  ///< Whether some line that is not UTF-8 has been warned of.
};

}  // namespace nearway::io
