#include "parsing/units.h"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "parsing/text.h"

namespace nearway {
namespace {

/// Other spellings of a unit, as `is_one_of` takes them, after the one that stands for them all.
constexpr std::array<std::string_view, 19> kSpellings{
    " degc c celsius degreec degreesc degreecelsius degreescelsius degcelsius oc centigrade ",
    " degf f fahrenheit degreef degreesf degreefahrenheit degreesfahrenheit ",
    " k kelvin kelvins degk degreek degreesk degreekelvin degreeskelvin ",
    " m metre metres meter meters ",
    " km kilometre kilometres kilometer kilometers ",
    " cm centimetre centimetres centimeter centimeters ",
    " mm millimetre millimetres millimeter millimeters ",
    " in inch inches ",
    " kg kilogram kilograms ",
    " umol micromol micromole micromoles ",
    " s sec second seconds ",
    " h hr hour hours ",
    " d day days ",
    " month months mon ",
    " yr a year years ",
    " pa pascal pascals ",
    " hpa mbar mb millibar millibars ",
    " psu pss pss78 ppt 1e3 0001 ",  // Practical salinity, which CF gives as 1e-3.
    " percent pct "};

std::optional<std::string> usual_spelling(std::string_view word) {
  if (word == "%") word = "percent";
  for (const std::string_view spellings : kSpellings) {
    if (is_one_of(spellings, word))
      return std::string(spellings.substr(1, spellings.find(' ', 1) - 1));
  }
  return std::nullopt;
}

/// Without the signs that only some writers use, such as "²" and "µ".
std::string in_plain_signs(std::string text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 13> kSigns{
      {{"\u00b9", "1"},
       {"\u00b2", "2"},
       {"\u00b3", "3"},
       {"\u207b", "-"},
       {"\u2212", "-"},
       {"\u00b5", "u"},
       {"\u03bc", "u"},
       {"\u00b7", " "},
       {"\u2103", "degC"},
       {"_per_", "/"},
       {" per ", "/"},
       {"**", ""},
       {"^", ""}}};
  for (const auto& [sign, plain] : kSigns) {
    for (std::size_t at = 0; (at = text.find(sign, at)) != std::string::npos;)
      text.replace(at, sign.size(), plain);
  }
  return text;
}

/// In lower case, but for the capital that tells mega from milli in a symbol such as "MW".
std::string symbol_of(const std::string& name) {
  if (const auto usual = usual_spelling(name)) return *usual;
  return name.size() <= 3 && name.starts_with('M') ? name : lower_case(name);
}

/// The power of each factor. "kg/m2/s", "kg/(m2 s)" and "kg.m**-2.s^-1" give the same.
std::map<std::string, double> factors_of(std::string_view stated) {
  const std::string text = in_plain_signs(std::string(stated));
  if (is_one_of(" unknown none na undefined ", text)) return {};
  // One unit may be several words, as "degrees C" is.
  if (const auto whole = usual_spelling(text)) return {{*whole, 1}};
  std::map<std::string, double> factors;
  double sign = 1;
  bool is_in_divisor = false;  // within brackets that follow a slash
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
    end = std::min(text.find_first_of(" ./*()[]", begin), text.size());
    if (const std::string word = text.substr(begin, end - begin); !word.empty()) {
      const std::size_t digits = word.find_last_not_of("-0123456789") + 1;
      const double power = digits == 0 ? 1 : parse_number(word.substr(digits)).value_or(1);
      factors[symbol_of(digits == 0 ? word : word.substr(0, digits))] +=
          (std::exchange(sign, 1) < 0 || is_in_divisor ? -1 : 1) * power;
    }
    if (text[end] == '/') sign = -1;
    if (text[end] == '(' || text[end] == ')') is_in_divisor = text[end] == '(' && sign < 0;
  }
  return factors;
}

}  // namespace

bool units_differ(std::string_view a, std::string_view b, bool are_differences) {
  std::array factors{factors_of(a), factors_of(b)};
  for (auto& own : factors) {
    if (const auto celsius = own.extract("degc"))
      own[are_differences ? "k" : celsius.key()] += celsius.mapped();
  }
  // CF also gives practical salinity as 1.
  if ((factors[0].contains("psu") && b == "1") || (factors[1].contains("psu") && a == "1"))
    return false;
  return !factors[0].empty() && !factors[1].empty() && factors[0] != factors[1];
}

}  // namespace nearway
