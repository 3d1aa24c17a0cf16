// The options that several commands share, and how an option's value is parsed.
#pragma once

#include <CLI/CLI.hpp>
#include <cstdint>
#include <string>
#include <vector>

#include "cli/options.h"

namespace nearway::cli {

/// Adds an option whose value `parse` turns into `target`, or refuses by throwing Error.
CLI::Option* add_parsed(CLI::App& app, const std::string& name, auto& target, auto parse,
                        const std::string& type, const std::string& help) {
  const auto store = [&target, name, parse](const std::string& text) {
    try {
      target = parse(text);
    } catch (const Error& error) {
      throw CLI::ValidationError(name, error.what());
    }
  };
  return app.add_option_function<std::string>(name, store, help)->type_name(type);
}

/// As `add_parsed`, for an option that may be repeated.
CLI::Option* add_repeated(CLI::App& app, const std::string& name, auto& targets, auto parse,
                          const std::string& type, const std::string& help) {
  const auto store = [&targets, name, parse](const std::vector<std::string>& texts) {
    try {
      for (const std::string& text : texts) targets.push_back(parse(text));
    } catch (const Error& error) {
      throw CLI::ValidationError(name, error.what());
    }
  };
  return app.add_option_function<std::vector<std::string>>(name, store, help)
      ->type_name(type)
      ->allow_extra_args(false);
}

/// --within and --no-shortcut.
void add_reach_options(CLI::App& app, Options& options);
/// -k, and the options of reach.
void add_search_options(CLI::App& app, Options& options);
void add_domain_options(CLI::App& app, Options& options);
void add_run_options(CLI::App& app, Options& options);
/// The domain's options, and those that say how points are read.
void add_point_options(CLI::App& app, Options& options);
void add_ellipsoid(CLI::App& app, Options& options);
/// How fixes make tracks, and --ellipsoid.
void add_track_options(CLI::App& app, Options& options);
CLI::Option* add_cell_size(CLI::App& app, Options& options);
CLI::Option* add_kept_columns(CLI::App& app, Options& options);

/// Adds the options of the commands that read points and write a raster.
void add_raster_options(CLI::App& app, Options& options);

/// What a command's rows are, beside being a table's.
enum class Results : std::uint8_t { kRoutes, kRoutesOrRaster, kAreas };

/// Adds the options of the commands that read points and write a table.
void add_table_options(CLI::App& app, Options& options, Results results = Results::kRoutes);

}  // namespace nearway::cli
