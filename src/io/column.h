#pragma once

#include <cstdint>
#include <string>

namespace nearway::io {

struct Column {
  /// The cells of the last three are texts: "true", "2020-01-05" and "2020-01-05T10:00:00Z".
  enum class Type : std::uint8_t { kText, kReal, kInteger, kBoolean, kDate, kDateTime };
  std::string name;
  Type type = Type::kText;
};

}  // namespace nearway::io
