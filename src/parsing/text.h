// Names and numbers in text, and the pieces of messages.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "nearway/geometry.h"

namespace nearway {

using Names = std::vector<std::string>;

/// The text without the spaces, tabs and no-break spaces at either end.
std::string_view trimmed(std::string_view text);

std::string lower_case(std::string_view text);

/// Whether two names differ at most in the case of ASCII letters.
bool same_name(std::string_view a, std::string_view b);

/// Where `name` first is among `names`: as it is written, or else in any letter case.
std::optional<std::size_t> position_of(std::span<const std::string> names, std::string_view name);

/// Whether `name` is among `names`, in any letter case.
bool has_name(std::span<const std::string> names, std::string_view name);

/// Whether a name is one of some words, whatever its letter case and whatever stands between its
/// letters and digits. The words are in lower case, with a space before and after each.
bool is_one_of(std::string_view words, std::string_view name);

/// The value of a text that is one finite number, written with a decimal point.
std::optional<double> parse_number(std::string_view text);

/// Whether a cell is empty, or one of the usual ways to say so, such as R's NA.
bool means_missing(std::string_view text);

/// The text on one line, and cut short if it is long.
std::string shortened(std::string_view text);

/// For a message: shortened, and in quotes.
std::string in_quotes(std::string_view text);

/// For a message: "a", "b" and "c". The names that do not fit, of `total`, are only counted.
std::string listed(std::span<const std::string> names, std::size_t total = 0,
                   std::size_t most_shown = 12);

/// "49,304".
std::string with_commas(std::size_t count);

/// "1 site" or "2,601 sites". The plural is regular unless it is given.
std::string counted(std::size_t count, std::string_view one, std::string_view many = {});

/// "(3.5, 7)".
std::string to_text(Point point);

/// For people: "79 km", or a bare number if the unit is not known.
std::string rounded_length(double length, std::optional<double> metres_per_unit);

}  // namespace nearway
