// Points that are not in the domain: snapping them, and telling the user of those that stay
// outside.
#pragma once

#include <cstddef>
#include <functional>
#include <initializer_list>
#include <string>

#include "cli/run.h"
#include "frontend/groups.h"
#include "io/climate.h"
#include "nearway/checks.h"

namespace nearway::cli {

inline constexpr Role kSites{.noun = "site", .is_left_out = true};
inline constexpr Role kQueries{"query", "queries"};
inline constexpr Role kPoints{"point"};
inline constexpr Role kPlaces{"place"};

/// Moves the rows in, as far as --snap allows, and sets their placements.
void snap(const Run& run, io::Points& rows);

/// Warns of any that stayed outside. Throws Error if almost all did, and reading the file in
/// another way would bring them in.
void conclude(const Run& run, const Outsiders& outsiders, const std::string& file,
              const io::PointSource& source);

/// Calls `snap` and `conclude` for a whole file.
void place(const Run& run, io::PointFile& file, Role role);

/// Adds to `groups` each placed row that `counts`, or by default all.
void add_rows(const Run& run, frontend::Groups& groups, const io::Points& rows,
              const std::function<bool(std::size_t)>& counts = {});

/// Warns if the points of one or two files lie in several groups.
void conclude(const frontend::Groups& groups, const std::string& file,
              const std::string& other_file);

/// Calls `add_rows` and `conclude` for one or two whole files.
void check_groups(const Run& run, std::initializer_list<const io::PointFile*> files,
                  const std::function<bool(std::size_t)>& counts = {});

/// Places both climates. A raster's points are stored only if --snap may move them.
void place(const Run& run, io::Climate& past, io::Climate& present);

}  // namespace nearway::cli
