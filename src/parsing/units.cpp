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
constexpr std::array<std::string_view, 18> kSpellings{
    " degc c celsius degreec degreesc degreecelsius degreescelsius degcelsius oc centigrade ",
    " degf f fahrenheit degreef degreesf degreefahrenheit degreesfahrenheit ",
    " k kelvin kelvins degk degreek degreesk degreekelvin degreeskelvin ",
    " m metre metres meter meters ",
    " km kilometre kilometres kilometer kilometers ",
    " cm centimetre centimetres centimeter centimeters ",
    " mm millimetre millimetres millimeter millimeters ",
    " in inch inches ",
    " kg kilogram kilograms ",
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

/// The power of each factor. "kg/m2/s", "kg m-2 s-1" and "kg.m**-2.s^-1" give the same.
std::map<std::string, double> factors_of(std::string text) {
  // One unit may be several words, as "degrees C" is.
  if (const auto whole = usual_spelling(text)) return {{*whole, 1}};
  if (text.find("**") != std::string::npos) std::erase(text, '*');
  std::erase(text, '^');
  std::map<std::string, double> factors;
  double sign = 1;
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
    end = std::min(text.find_first_of(" ./*()[]", begin), text.size());
    const std::string word = text.substr(begin, end - begin);
    if (same_name(word, "per")) {
      sign = -1;
    } else if (!word.empty()) {
      const std::size_t digits = word.find_last_not_of("-0123456789") + 1;
      const std::string name = digits == 0 ? word : word.substr(0, digits);
      const double power = digits == 0 ? 1 : parse_number(word.substr(digits)).value_or(1);
      factors[usual_spelling(name).value_or(lower_case(name))] += std::exchange(sign, 1) * power;
    }
    if (text[end] == '/') sign = -1;
  }
  return factors;
}

}  // namespace

bool units_differ(std::string_view a, std::string_view b, bool are_differences) {
  std::array factors{factors_of(std::string(a)), factors_of(std::string(b))};
  for (auto& own : factors) {
    if (const auto celsius = own.extract("degc"))
      own[are_differences ? "k" : celsius.key()] += celsius.mapped();
  }
  return !factors[0].empty() && !factors[1].empty() && factors[0] != factors[1];
}

}  // namespace nearway
