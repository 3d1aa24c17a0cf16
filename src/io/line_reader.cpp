#include "io/line_reader.h"

#include <fmt/core.h>
#include <iconv.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <cerrno>
#include <filesystem>
#include <system_error>
#include <utility>

#include "nearway/error.h"

namespace nearway::io {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kChunk = 1 << 16;
constexpr std::string_view kByteOrderMark = "\ufeff";

/// The encoding that a file's first four bytes show, if it is not a superset of ASCII. Without a
/// mark, the zero byte of the first letter gives UTF-16 away.
const char* wide_encoding(std::string_view start) {
  if (start.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (start.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (start.size() < 2) return nullptr;
  if (start.starts_with("\xFF\xFE") || start[1] == 0) return "UTF-16LE";
  if (start.starts_with("\xFE\xFF") || start[0] == 0) return "UTF-16BE";
  return nullptr;
}

/// The length of the UTF-8 character that starts a text, or 0 if there is none.
std::size_t character_length(std::string_view text) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  if (byte(0) < 0x80) return 1;
  const auto length = static_cast<std::size_t>(std::countl_one(byte(0)));
  if (byte(0) < 0xC2 || byte(0) > 0xF4 || length > text.size()) return 0;
  for (std::size_t i = 1; i < length; ++i) {
    if (std::countl_one(byte(i)) != 1) return 0;
  }
  // Longer forms than are needed, surrogates, and numbers beyond Unicode.
  const bool is_barred = (byte(0) == 0xE0 && byte(1) < 0xA0) ||
                         (byte(0) == 0xED && byte(1) > 0x9F) ||
                         (byte(0) == 0xF0 && byte(1) < 0x90) || (byte(0) == 0xF4 && byte(1) > 0x8F);
  return is_barred ? 0 : length;
}

struct Census {
  std::size_t wide_characters = 0;
  std::size_t stray_bytes = 0;
};

Census take_census(std::string_view text) {
  Census census;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    census.stray_bytes += length == 0 ? 1 : 0;
    census.wide_characters += length > 1 ? 1 : 0;
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return census;
}

}  // namespace

class LineReader::Decoder {
 public:
  explicit Decoder(const char* encoding) : handle_(iconv_open("UTF-8", encoding)) {
    if (std::bit_cast<std::ptrdiff_t>(handle_) == -1) {
      throw Error(fmt::format("this system cannot decode {}. Save the file as UTF-8.", encoding));
    }
  }
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;
  ~Decoder() { iconv_close(handle_); }

  /// Moves the whole characters of `in` to the end of `out`. False if one is not in the encoding.
  bool decode(std::string& in, std::string& out) {
    std::size_t in_left = in.size();
    std::size_t out_left = 3 * in.size();
    out.resize(out.size() + out_left);
    char* from = in.data();
    char* to = out.data() + out.size() - out_left;
    const bool stopped = iconv(handle_, &from, &in_left, &to, &out_left) == std::size_t(-1);
    const bool valid = !stopped || errno == EINVAL;
    in.erase(0, in.size() - in_left);
    out.resize(out.size() - out_left);
    return valid;
  }

 private:
  iconv_t handle_;
};

bool is_stream(const std::string& path) {
  std::error_code ignored;
  return path == "-" || std::filesystem::is_other(path, ignored);
}

LineReader::LineReader(const std::string& path, Warn warn, std::size_t longest)
    : name_(path == "-" ? "standard input" : path),
      warn_(std::move(warn)),
      file_(path == "-" ? fdopen(dup(STDIN_FILENO), "rb") : std::fopen(path.c_str(), "rb"),
            std::fclose),
      longest_(longest),
      is_live_(is_stream(path)) {
  if (!file_) throw Error(fmt::format("{}: {}.", name_, std::generic_category().message(errno)));
  detect_encoding();
}

LineReader::LineReader(Text text)
    : name_(std::move(text.name)),
      file_(nullptr, std::fclose),
      buffer_(std::move(text.bytes)),
      ended_(true) {
  detect_encoding();
}

LineReader::~LineReader() = default;

bool LineReader::read_bytes(std::string& out) {
  if (ended_) return false;
  const std::size_t size = out.size();
  out.resize(size + kChunk);
  ssize_t count = -1;
  while (count < 0) {
    count = read(fileno(file_.get()), out.data() + size, kChunk);  // fread would wait for it all
    if (count < 0 && errno != EINTR) {
      throw Error(fmt::format("{}: {}.", name_, std::generic_category().message(errno)));
    }
  }
  out.resize(size + static_cast<std::size_t>(count));
  ended_ = count == 0;
  return !ended_;
}

void LineReader::detect_encoding() {
  while (buffer_.size() < 4 && read_bytes(buffer_)) continue;
  if (const char* encoding = wide_encoding(buffer_)) {
    wide_ = std::make_unique<Decoder>(encoding);
    undecoded_.swap(buffer_);
    wide_->decode(undecoded_, buffer_);  // refill() meets any fault again, and reports it
  }
}

bool LineReader::refill() {
  buffer_.erase(0, std::exchange(position_, 0));
  if (!wide_) return read_bytes(buffer_);
  const bool more = read_bytes(undecoded_);
  if (!wide_->decode(undecoded_, buffer_) || (!more && !undecoded_.empty())) {
    throw Error(fmt::format("{}: this is not text, or it is damaged. Save it as UTF-8.", name_));
  }
  return more;
}

std::optional<std::string_view> LineReader::next() {
  // A line ends at "\r" without waiting, so the "\n" that may follow is dropped here.
  if (std::exchange(after_return_, false)) {
    while (position_ == buffer_.size() && refill()) continue;
    if (position_ < buffer_.size() && buffer_[position_] == '\n') ++position_;
  }
  std::size_t length = 0;
  do {
    const std::string_view rest = std::string_view(buffer_).substr(position_);
    while (length < rest.size() && rest[length] != '\n' && rest[length] != '\r') ++length;
    if (length > longest_) {
      throw Error(fmt::format("{}, line {}: the line is longer than {} bytes, which is the limit.",
                              name_, line_ + 1, with_commas(longest_)));
    }
    if (length < rest.size()) {
      after_return_ = rest[length] == '\r';
      position_ += length + 1;
      ++line_;
      return as_utf8(rest.substr(0, length));
    }
  } while (refill());
  if (length == 0) return std::nullopt;
  position_ = buffer_.size();
  ++line_;
  return as_utf8(buffer_);
}

std::string_view LineReader::as_utf8(std::string_view line) {
  if (std::ranges::all_of(line, [](signed char c) { return c > 0; })) return line;
  while (line.starts_with(kByteOrderMark)) line.remove_prefix(kByteOrderMark.size());
  const bool binary = line.find('\0') != std::string_view::npos;
  const auto [wide_characters, stray_bytes] = take_census(line);
  if (!binary && stray_bytes == 0) return line;
  if (!binary && wide_characters > stray_bytes) {
    throw Error(
        fmt::format("{}, line {}: this is UTF-8 mixed with something else. Save it all as UTF-8.",
                    name_, line_));
  }

  const bool first = !legacy_;
  if (first) legacy_ = std::make_unique<Decoder>("WINDOWS-1252");
  std::string bytes(line);
  recoded_.clear();
  if (binary || !legacy_->decode(bytes, recoded_)) {
    throw Error(fmt::format("{}, line {}: this is not text in a known encoding. Save it as UTF-8.",
                            name_, line_));
  }
  if (first && warn_) {
    warn_(
        fmt::format("{}, line {}: this is not UTF-8, so it is read as Windows-1252: {}. If that is "
                    "wrong, save it as UTF-8.",
                    name_, line_, in_quotes(recoded_)));
  }
  return recoded_;
}

}  // namespace nearway::io
