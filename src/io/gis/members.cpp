#include "io/gis/members.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "io/gis/archive.h"
#include "nearway/error.h"

namespace nearway::io {
namespace {

/// The entries that a NAME means. `name` keeps what follows, as in "hydro.gpkg:lakes", and all of
/// itself if it means no entry.
Names entries_named(const Names& entries, std::string& name) {
  if (std::ranges::count(entries, name) > 0) return {std::exchange(name, {})};
  for (const std::size_t end : {name.size(), name.find(':')}) {
    Names named;
    for (const std::string& entry : entries) {
      if (goes_by(entry, name.substr(0, end))) named.push_back(entry);
    }
    if (named.empty()) continue;
    name.erase(0, end + 1);
    return named;
  }
  return {};
}

std::vector<Member> data_among(const Archive& archive, Names entries, const std::string& part) {
  std::vector<Member> members;
  // The usual names come first, and spare a look at all the others.
  const auto others = std::stable_partition(entries.begin(), entries.end(), is_gis_name);
  const auto is_read = [](const Member& member) { return member.format.kind != Format::kUnread; };
  for (auto entry = entries.begin(); entry != entries.end(); ++entry) {
    if (entry == others && std::ranges::any_of(members, is_read)) break;
    const std::string location = archive.location(*entry);
    const Format format = format_at(location, part);
    // A damaged raster must not be passed over.
    if (format.kind != Format::kUnknown || has_extension(*entry, {".tif", ".tiff", ".nc"}))
      members.push_back({archive.name() + ":" + *entry, location, format, part, archive.name()});
  }
  keep_data(members, is_gis_name);
  return members;
}

std::vector<Member> members_in(const Archive& archive, const std::string& name) {
  const std::string& file = archive.name();
  if (has_name(archive.stores(), ""))
    return {{file, archive.location(""), format_at(archive.location("")), name, file}};
  Names entries = archive.stores();
  for (const std::string& entry : archive.entries()) {
    const auto holds_it = [&](const std::string& store) { return entry.starts_with(store + '/'); };
    if (std::ranges::none_of(archive.stores(), holds_it)) entries.push_back(entry);
  }
  std::string rest = name;
  const Names named = entries_named(entries, rest);
  std::vector<Member> members = data_among(archive, named, rest);
  // A layer or a variable may have the name of a file that holds no data, such as its own notes.
  if (members.empty() && !(named.size() == 1 && named[0] == name))
    members = data_among(archive, entries, name);
  return members;
}

}  // namespace

std::string file_of(const std::string& argument) {
  std::error_code ignored;
  if (std::filesystem::exists(argument, ignored)) return argument;
  for (std::size_t end = 0; (end = argument.find(':', end + 1)) != std::string::npos;) {
    if (std::filesystem::exists(argument.substr(0, end), ignored)) return argument.substr(0, end);
  }
  return argument;
}

std::string name_in(const std::string& argument) {
  return argument.substr(std::min(file_of(argument).size() + 1, argument.size()));
}

bool same_part(std::string_view a, std::string_view b) {
  return same_name(composed(a), composed(b));
}

bool goes_by(const std::string& part, const std::string& wanted) {
  const std::filesystem::path path(part);
  const Names names{part, part.substr(part.rfind(':') + 1), path.filename(), path.stem()};
  return !wanted.empty() &&
         std::ranges::any_of(names, [&](const auto& name) { return same_part(name, wanted); });
}

std::string sorting_key(const std::string& path) {
  constexpr std::size_t kDigits = 20;  // Every number is padded to this length.
  std::string key;
  std::string number;
  for (const char c : lower_case(path) + '\0') {
    if (c >= '0' && c <= '9') {
      number += c;
      continue;
    }
    if (!number.empty()) key.append(kDigits - std::min(kDigits, number.size()), '0');
    key.append(number).push_back(c);
    number.clear();
  }
  return key + path;
}

std::vector<Member> members_of(const std::string& argument) {
  const std::string file = file_of(argument);
  const std::string name = name_in(argument);
  // GDAL also takes addresses and connection strings as names; only a file that exists gets there.
  check_exists(file);
  if (!is_archive(file)) {
    const std::string location = location_of(file);
    return {{file, location, is_stream(file) ? Format() : format_at(location, name), name, file}};
  }
  std::vector<Member> members = members_in(Archive(file), name);
  if (members.empty()) throw Error(argument + ": this is not an archive with a GIS file in it.");
  return members;
}

bool is_sidecar(const std::string& path, const Format& format) {
  // This format has no mark of its own, so any file beside its header passes.
  if (format.name == "EHdr") return !has_extension(path, {".bil", ".bip", ".bsq", ".flt", ".dem"});
  return has_extension(path, {".ovr", ".msk", ".aux", ".rrd", ".shx", ".dbf", ".mid", ".gdbtable"});
}

void keep_data(std::vector<Member>& members,
               const std::function<bool(const std::string&)>& is_usual) {
  std::erase_if(members, [](const Member& own) { return is_sidecar(own.path, own.format); });
  const auto rank = [&](const Member& member) {
    if (member.format.kind == Format::kUnread) return 3;
    return is_usual(member.path) ? 0 : member.format.kind == Format::kImage ? 2 : 1;
  };
  if (members.empty()) return;
  const int best = rank(*std::ranges::min_element(members, {}, rank));
  std::erase_if(members, [&](const Member& member) { return rank(member) > best; });
}

void fail_to_choose(const std::string& file, const std::vector<Member>& members) {
  Names names;
  for (const Member& member : members) names.push_back(member.path.substr(file.size() + 1));
  throw Error(fmt::format("{}: {} could each be meant. Name one, as in \"{}\".", file,
                          listed(names), members[0].path));
}

Format format_of(const std::string& argument) {
  try {
    return members_of(argument)[0].format;
  } catch (const Error&) {
    return {};
  }
}

}  // namespace nearway::io
