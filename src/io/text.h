// Small things that every reader and message needs.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "nearway/geometry.h"

namespace nearway::io {

/// Takes a sentence about something that the user should know but that stops nothing.
using Warn = std::function<void(const std::string&)>;

/// Many short strings in one buffer, so that adding one rarely allocates.
class Strings {
 public:
  [[nodiscard]] std::size_t size() const { return ends_.size(); }
  [[nodiscard]] std::string_view operator[](std::size_t i) const {
    const std::size_t begin = i == 0 ? 0 : ends_[i - 1];
    return std::string_view(text_).substr(begin, ends_[i] - begin);
  }
  void push_back(std::string_view text) {
    text_ += text;
    ends_.push_back(text_.size());
  }
  void clear() {
    text_.clear();
    ends_.clear();
  }

 private:
  std::string text_;
  std::vector<std::size_t> ends_;
};

/// Without the spaces, tabs and no-break spaces at either end.
std::string_view trimmed(std::string_view text);

std::string lower_case(std::string_view text);

/// Whether two names differ at most in the case of ASCII letters.
bool same_name(std::string_view a, std::string_view b);

/// Whether a file's name ends in one of these, in any letter case.
bool has_extension(const std::string& path, std::initializer_list<std::string_view> extensions);

/// The value of a text that is one finite number, written with a decimal point.
std::optional<double> parse_number(std::string_view text);

/// Whether a cell is empty, or one of the usual ways to say so, such as R's NA.
bool means_missing(std::string_view text);

/// On one line, and cut short if it is long.
std::string shortened(std::string_view text);

/// For a message: shortened, and in quotes.
std::string in_quotes(std::string_view text);

/// For a message: "a", "b" and "c". The names that do not fit, of `total`, are only counted.
std::string listed(std::span<const std::string> names, std::size_t total = 0);

/// "49,304".
std::string with_commas(std::size_t count);

/// "1 site" or "2,601 sites". The plural is regular unless it is given.
std::string counted(std::size_t count, std::string_view one, std::string_view many = {});

/// "(3.5, 7)".
std::string to_text(Point point);

/// Appends the shortest text that reads back as the same number.
void append_number(std::string& out, double value);

}  // namespace nearway::io
