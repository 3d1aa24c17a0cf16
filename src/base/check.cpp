#include "base/check.h"

#include <fmt/format.h>

#include <stdexcept>

namespace nearway {

void report_fault(std::string_view what, std::string_view file, int line) {
  // The folders above src/ are those of whoever built the library.
  if (const std::size_t top = file.rfind("src/"); top != std::string_view::npos)
    file.remove_prefix(top);
  throw std::logic_error(
      fmt::format("internal error at {}:{}: {}. This is a fault in nearway, not in your data. "
                  "Please report it, with this message and, if you can, the input",
                  file, line, what));
}

}  // namespace nearway
