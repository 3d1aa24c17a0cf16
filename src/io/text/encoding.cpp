#include "io/text/encoding.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <utility>

#include "nearway/error.h"
#include "parsing/text.h"

namespace nearway::io {
namespace {

bool is_ascii(std::string_view bytes) {
  return std::ranges::all_of(bytes, [](signed char c) { return c >= 0; });
}

iconv_t open_iconv(const std::string& from, const char* to) {
  // To iconv no name means the locale's, and after a slash come orders, such as to drop bytes.
  if (!from.empty() && from.find('/') == std::string::npos) {
    iconv_t handle = iconv_open(to, from.c_str());
    if (std::bit_cast<std::ptrdiff_t>(handle) != -1) return handle;
  }
  throw Error(fmt::format(
      "this system cannot decode {}. \"iconv -l\" lists the names that it knows, such as CP1251",
      in_quotes(from)));
}

/// Calls `keep(bytes, recoded)` for each stretch that the recoder accepts, and puts U+FFFD in `out`
/// for each byte between those. Returns how many such bytes there were.
std::size_t recode_leniently(Recoder& recoder, std::string_view rest, std::string& out, auto keep) {
  std::string recoded;
  for (std::size_t strays = 0;; ++strays) {
    const std::string_view before = rest;
    recoded.clear();
    recoder.recode(rest, recoded);
    keep(before.substr(0, before.size() - rest.size()), recoded);
    if (rest.empty()) return strays;
    out += "\ufffd";
    rest.remove_prefix(1);
  }
}

}  // namespace

Recoder::Recoder(const std::string& from, const char* to) : handle_(open_iconv(from, to)) {}

bool Recoder::recode(std::string_view& in, std::string& out) {
  std::array<char, 1 << 15> room;
  while (!in.empty()) {
    char* from = const_cast<char*>(in.data());  // iconv only reads through it
    char* to = room.data();
    std::size_t in_left = in.size();
    std::size_t out_left = room.size();
    const int fault =
        iconv(handle_, &from, &in_left, &to, &out_left) == std::size_t(-1) ? errno : 0;
    out.append(room.data(), to);
    in.remove_prefix(in.size() - in_left);
    if (fault != E2BIG) return fault != EILSEQ;
  }
  return true;
}

void Recoder::finish(std::string& out) {
  std::array<char, 32> room{};
  char* to = room.data();
  std::size_t out_left = room.size();
  iconv(handle_, nullptr, nullptr, &to, &out_left);
  out.append(room.data(), to);
}

std::string encoding_of(std::string_view start, const StatedEncoding& stated) {
  using namespace std::string_view_literals;
  if (start.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (start.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (start.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (start.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (start.size() < 2 || start.starts_with("\ufeff")) return {};
  if (stated.by_archive.empty() && !stated.by_user.empty()) return stated.by_user;
  // Without a mark, the zero byte of the first letter gives UTF-16 away. Archives are often wrong
  // about their files, so the bytes outweigh them, but UTF-32 has that zero byte too.
  if (!lower_case(stated.by_archive).starts_with("utf-32")) {
    if (start[1] == 0) return "UTF-16LE";
    if (start[0] == 0) return "UTF-16BE";
  }
  // An archive may say UTF-8 wrongly, so its lines are still judged one by one.
  return names_utf8(stated.by_archive) ? "" : stated.by_archive;
}

bool names_utf8(std::string_view encoding) {
  return same_name(encoding, "UTF-8") || same_name(encoding, "UTF8");
}

std::optional<bool> Utf8Detector::judge(std::string_view piece) {
  if (unjudged_.empty() && is_ascii(piece)) return std::nullopt;
  const std::string bytes = unjudged_.append(piece);
  std::string_view rest = bytes;
  std::string ignored;
  if (!validator_.recode(rest, ignored)) return false;
  if (!is_ascii(std::string_view(bytes).substr(0, bytes.size() - rest.size()))) return true;
  unjudged_ = rest;
  return std::nullopt;
}

GuessedText guess_text(std::string_view bytes, bool may_be_cut) {
  if (is_ascii(bytes)) return {std::string(bytes)};
  // From UTF-8 to itself, glibc would let numbers beyond Unicode through.
  thread_local Recoder validator("UTF-8", "UTF-32LE");
  thread_local Recoder legacy("WINDOWS-1252");

  std::string text;
  std::size_t wide = 0;
  const std::size_t strays =
      recode_leniently(validator, bytes, text, [&](std::string_view sound, std::string_view) {
        text += sound;
        wide += std::ranges::count_if(sound, [](unsigned char c) { return c >= 0xC0; });
      });
  if (strays == 0 || strays < wide || (strays == wide && may_be_cut))
    return {std::move(text), false, strays > 0};

  text.clear();
  const std::size_t losses = recode_leniently(
      legacy, bytes, text, [&](std::string_view, std::string_view recoded) { text += recoded; });
  return {std::move(text), true, losses > 0};
}

Warning warning_of(const GuessedText& guessed, std::string place) {
  const std::string text = in_quotes(guessed.text);
  return {Warning::Code::kGuess, std::move(place),
          guessed.is_legacy
              ? fmt::format("this is not UTF-8, so it is read as Windows-1252: {}. If that is "
                            "wrong, save it as UTF-8, or give a text table an --encoding.",
                            text)
              : fmt::format("some of {} is not UTF-8, and is replaced.", text)};
}

}  // namespace nearway::io
