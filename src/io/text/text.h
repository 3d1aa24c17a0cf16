// Small things that every reader and writer needs.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "diagnostics/about.h"
#include "nearway/error.h"
#include "nearway/warning.h"
#include "parsing/text.h"

namespace nearway::io {

using nearway::about;
using nearway::with_commas;

using Warn = std::function<void(const Warning&)>;

/// Many short strings in one buffer, so that adding one rarely allocates.
class Strings {
 public:
  [[nodiscard]] std::size_t size() const { return ends_.size(); }
  [[nodiscard]] std::string_view operator[](std::size_t i) const {
    const std::size_t begin = i == 0 ? 0 : ends_[i - 1];
    return std::string_view(text_).substr(begin, ends_[i] - begin);
  }
  [[nodiscard]] bool are_blank() const { return text_.empty(); }
  void push_back(std::string_view text) {
    text_ += text;
    ends_.push_back(text_.size());
  }
  void append(const Strings& more) {
    for (const std::size_t end : more.ends_) ends_.push_back(text_.size() + end);
    text_ += more.text_;
  }
  void clear() {
    text_.clear();
    ends_.clear();
  }

 private:
  std::string text_;
  std::vector<std::size_t> ends_;
};

/// Whether a file's name ends in one of these, in any letter case.
bool has_extension(const std::string& path, std::initializer_list<std::string_view> extensions);

/// The text in Unicode's composed form, NFC, in which names that look the same are equal.
std::string composed(std::string_view text);

/// The command's `Spelling`: "--crs EPSG:4326".
std::string spell_option(std::string_view option, std::string_view value);

/// The place, a colon and the message.
std::string to_line(const Warning& warning);

/// Appends the shortest text that reads back as the same number.
void append_number(std::string& out, double value);

}  // namespace nearway::io
