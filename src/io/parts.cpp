#include "io/parts.h"

#include <fmt/format.h>

#include <algorithm>

#include "io/gis/members.h"
#include "nearway/error.h"

namespace nearway::io {
namespace {

using Choice = std::vector<const Part*>;

Choice parts_where(const Parts& parts, auto holds) {
  Choice choice;
  for (const Part& part : parts) {
    if (holds(part)) choice.push_back(&part);
  }
  return choice;
}

std::string list_of(const Choice& choice) {
  Names names;
  for (const Part* part : choice) names.push_back(part->name);
  return listed(names);
}

/// Exactly, or else in any letter case, and without the folder or the extension.
Choice parts_named(const Parts& parts, const std::string& wanted) {
  Choice exact = parts_where(parts, [&](const Part& part) { return part.name == wanted; });
  if (!exact.empty()) return exact;
  return parts_where(parts, [&](const Part& part) { return goes_by(part.name, wanted); });
}

Choice best_parts(const std::string& file, const Choice& likely, const Schema& schema,
                  const Warn& warn) {
  Choice best;
  int most = 1;
  for (const Part* part : likely) {
    try {
      const int merit = schema.merit(*part->open(file + ":" + part->name, {}));
      if (merit > most) best.clear();
      if (merit >= most) best.push_back(part);
      most = std::max(most, merit);
    } catch (const Error& error) {
      if (warn)
        warn({Warning::Code::kGuess, {}, fmt::format("{} It is passed over.", error.what())});
    }
  }
  return best;
}

}  // namespace

std::unique_ptr<Table> open_part(const std::string& file, const Parts& parts,
                                 const std::string& wanted, const Schema& schema,
                                 const Warn& warn) {
  if (parts.empty()) throw Error(file + ": there is no table in it.");
  if (parts.size() == 1 && wanted.empty()) return parts[0].open(file, warn);

  Choice choice = wanted.empty() ? parts_where(parts, [](const Part& p) { return p.is_likely; })
                                 : parts_named(parts, wanted);
  if (wanted.empty() && choice.size() > 1) choice = best_parts(file, choice, schema, warn);
  if (choice.size() == 1) return choice[0]->open(file + ":" + choice[0]->name, warn);
  if (!choice.empty()) {
    throw Error(fmt::format("{0}: {1} could each be meant. Name one, as in \"{0}:{2}\".", file,
                            list_of(choice), choice[0]->name));
  }
  const std::string all = list_of(parts_where(parts, [](const Part& /*part*/) { return true; }));
  if (!wanted.empty())
    throw Error(fmt::format("{}: there is no {} among {}.", file, in_quotes(wanted), all));
  throw Error(
      fmt::format("{0}: there are no points in {1}. Name one, as in \"{0}:{2}\", or choose the "
                  "coordinates with --x-column and --y-column.",
                  file, all, parts[0].name));
}

}  // namespace nearway::io
