#include "io/text/line_reader.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "nearway/error.h"

namespace nearway::io {
namespace {

constexpr std::size_t kChunk = 1 << 16;
constexpr std::string_view kByteOrderMark = "\ufeff";

[[noreturn]] void fail_to_decode(const std::string& name, std::size_t line,
                                 const std::string& encoding) {
  throw Error(
      fmt::format("{}, line {}: this is not text in {}, or it is damaged. Save it as UTF-8.", name,
                  line, encoding));
}

}  // namespace

LineReader::LineReader(const std::string& path, const std::string& encoding, Warn warn,
                       std::size_t longest)
    : name_(path == "-" ? "standard input" : path),
      warn_(std::move(warn)),
      bytes_(open_bytes(path, name_)),
      longest_(longest),
      is_live_(is_stream(path)) {
  start({.by_user = encoding});
}

LineReader::LineReader(Text text)
    : name_(std::move(text.name)),
      bytes_([](std::span<char> /*room*/) { return std::size_t{0}; }),
      buffer_(std::move(text.bytes)) {
  start();
}

LineReader::LineReader(std::string name, Bytes bytes, const StatedEncoding& encoding, Warn warn)
    : name_(std::move(name)), warn_(std::move(warn)), bytes_(std::move(bytes)) {
  start(encoding);
}

LineReader::LineReader(const LineReader& whole, std::string_view lines)
    : name_(whole.name_),
      fallback_(whole.fallback_),
      buffer_(lines),
      longest_(whole.longest_),
      part_size_(lines.size()),
      ended_(true) {}

std::vector<std::unique_ptr<LineReader>> LineReader::parts_ahead(std::size_t count,
                                                                 std::size_t bytes) {
  std::vector<std::unique_ptr<LineReader>> parts;
  if (is_live_) return parts;
  drop_line_feed();
  while (buffer_.size() - position_ < count * bytes && refill()) continue;
  for (std::string_view rest = std::string_view(buffer_).substr(position_); parts.size() < count;) {
    const std::size_t last = rest.rfind('\n', bytes);
    if (last == std::string_view::npos) break;
    parts.emplace_back(new LineReader(*this, rest.substr(0, last + 1)));
    rest.remove_prefix(last + 1);
  }
  return parts;
}

bool LineReader::pass_over(const LineReader& part) {
  if (part.has_legacy_ && !has_legacy_) return false;
  position_ += part.part_size_;
  line_ += part.line_;
  return true;
}

bool LineReader::read_bytes(std::string& out) {
  if (ended_) return false;
  const std::size_t size = out.size();
  out.resize(size + kChunk);
  out.resize(size + bytes_(std::span(out).subspan(size)));
  ended_ = out.size() == size;
  return !ended_;
}

std::string_view LineReader::read_packing() {
  while (buffer_.size() < 4 && read_bytes(buffer_)) continue;
  return packing_of(buffer_);
}

void LineReader::start(const StatedEncoding& stated) {
  if (read_packing() == "gzip") {
    bytes_ = gunzipped(std::exchange(buffer_, {}), std::move(bytes_), name_);
    ended_ = false;
  }
  if (const std::string_view packing = read_packing(); !packing.empty()) {
    throw Error(fmt::format("{}: this is packed with {}, which cannot be read {}. Unpack it first.",
                            name_, packing, is_live_ ? "from a pipe" : "here"));
  }
  encoding_ = encoding_of(buffer_, stated);
  fallback_ = stated.by_user;
  if (encoding_.empty()) return;
  about(name_, [&] { recoder_.emplace(encoding_); });
  const bool is_stated = encoding_ == stated.by_user || encoding_ == stated.by_archive;
  if (is_stated && !names_utf8(encoding_)) detector_.emplace();
  undecoded_.swap(buffer_);
  check_for_utf8(undecoded_);
  decode_more();  // refill() meets any fault again, and reports it
}

/// UTF-8 is sound text in most other encodings too, so decoding alone would garble it silently.
void LineReader::check_for_utf8(std::string_view piece) {
  const std::optional<bool> is_utf8 = detector_ ? detector_->judge(piece) : std::nullopt;
  if (!is_utf8) return;
  detector_.reset();
  if (!*is_utf8 || !warn_) return;
  warn_({Warning::Code::kGuess, name_,
         fmt::format("this looks like UTF-8, but is read as {}. If it is UTF-8, save it with a "
                     "byte order mark.",
                     encoding_)});
}

/// Moves the whole characters of `undecoded_` to `buffer_`. False if one is unsound.
bool LineReader::decode_more() {
  std::string_view rest = undecoded_;
  const bool is_sound = recoder_->recode(rest, buffer_);
  undecoded_.erase(0, undecoded_.size() - rest.size());
  return is_sound;
}

bool LineReader::refill() {
  buffer_.erase(0, std::exchange(position_, 0));
  if (!recoder_) return read_bytes(buffer_);
  const std::size_t size = buffer_.size();
  const std::size_t held = undecoded_.size();
  const bool more = read_bytes(undecoded_);
  check_for_utf8(std::string_view(undecoded_).substr(held));
  if (!decode_more() || (!more && !undecoded_.empty())) {
    const std::size_t lines_ahead =
        std::max(std::ranges::count(buffer_, '\n'), std::ranges::count(buffer_, '\r'));
    fail_to_decode(name_, line_ + lines_ahead + 1, encoding_);
  }
  if (!more) recoder_->finish(buffer_);
  return more || buffer_.size() > size;
}

/// A line ends at "\r" without waiting, so the "\n" that may follow is dropped later.
void LineReader::drop_line_feed() {
  if (!std::exchange(after_return_, false)) return;
  while (position_ == buffer_.size() && refill()) continue;
  if (position_ < buffer_.size() && buffer_[position_] == '\n') ++position_;
}

std::optional<std::string_view> LineReader::next() {
  drop_line_feed();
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
      return recoded(rest.substr(0, length));
    }
  } while (refill());
  if (length == 0) return std::nullopt;
  position_ = buffer_.size();
  ++line_;
  return recoded(buffer_);
}

std::string_view LineReader::recoded(std::string_view line) {
  if (std::ranges::all_of(line, [](signed char c) { return c > 0; })) return line;
  while (line.starts_with(kByteOrderMark)) line.remove_prefix(kByteOrderMark.size());
  GuessedText guessed = guess_text(line, false);
  const bool is_binary = line.find('\0') != std::string_view::npos;
  if (!is_binary && guessed.was_utf8()) return line;

  const auto place = [&] { return fmt::format("{}, line {}", name_, line_); };
  if (!is_binary && !fallback_.empty()) {
    const std::string_view text = recoded_by_fallback(line);
    if (!guessed.is_legacy && !std::exchange(has_legacy_, true) && warn_) {
      warn_({Warning::Code::kGuess, place(),
             fmt::format("most of this looks like UTF-8, but not all, so it is read as {}: {}.",
                         fallback_, in_quotes(text))});
    }
    return text;
  }
  if (is_binary || guessed.has_losses) {
    throw Error(place() +
                (is_binary || guessed.is_legacy
                     ? ": this is not text in a known encoding. Save it as UTF-8, or give a text "
                       "table an --encoding."
                     : ": this is UTF-8 mixed with something else. Save it all as UTF-8."));
  }
  if (!std::exchange(has_legacy_, true) && warn_) warn_(warning_of(guessed, place()));
  return recoded_ = std::move(guessed.text);
}

std::string_view LineReader::recoded_by_fallback(std::string_view line) {
  if (!fallback_recoder_) about(name_, [&] { fallback_recoder_.emplace(fallback_); });
  recoded_.clear();
  fallback_recoder_->recode(line, recoded_);
  if (!line.empty()) fail_to_decode(name_, line_, fallback_);
  fallback_recoder_->finish(recoded_);
  return recoded_;
}

}  // namespace nearway::io
