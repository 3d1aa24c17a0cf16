#include "cli/options.h"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>

#include "cli/commands.h"
#include "cli/values.h"
#include "nearway/passages.h"
#include "parsing/suggest.h"

namespace nearway::cli {
namespace {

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

struct Command {
  std::string name;
  void (*run)(Run&);
  std::string summary;
  std::vector<std::pair<std::string, std::string>> tables;
  std::string footer;
  std::string domain = "DOMAIN";  ///< An option's name, if it is not the first file.
};

CLI::App& add_command(CLI::App& app, Options& options, const Command& command) {
  CLI::App& sub = *app.add_subcommand(command.name, command.summary)->group("Commands");
  sub.footer(command.footer);
  sub.callback([&options, run = command.run] { options.command = run; });
  sub.add_option(command.domain, options.domain,
                 "Where travel is allowed: polygons, .wkt, or a raster's cells")
      ->required(command.domain == "DOMAIN")
      ->type_name(command.domain == "DOMAIN" ? "" : "DOMAIN");
  for (const auto& [name, help] : command.tables) {
    const auto store = [&options](const std::string& path) { options.tables.push_back(path); };
    sub.add_option_function<std::string>(name, store, help)->required()->type_name("");
  }
  return sub;
}

void add_reach_options(CLI::App& app, Options& options) {
  add_parsed(app, "--within", options.within, parse_length, "D",
             "Look no farther than D: 2500, 500m, 50km");
  app.add_flag("--no-shortcut", options.no_shortcut,
               "Skip the straight-line shortcut; the distances are the same");
}

void add_search_options(CLI::App& app, Options& options) {
  add_parsed(app, "-k", options.k, parse_k, "N|all", "List the N nearest sites, with their rank");
  add_reach_options(app, options);
}

/// The names of the passages, in lines that fit the help.
std::string passage_list() {
  std::string text;
  for (std::size_t i = 0; const std::string& name : passage_names()) {
    text += fmt::format("{}{}{}", i > 0 ? "," : "", i % 6 == 0 ? "\n" : " ", name);
    ++i;
  }
  return text;
}

void add_domain_options(CLI::App& app, Options& options) {
  app.option_defaults()->group("Input");
  add_parsed(app, "--crs", options.crs, parse_crs, "CRS", "The domain's CRS, such as EPSG:27700");
  app.add_option("--layer", options.layer, "The domain's layer, if its file has several")
      ->type_name("NAME");
  app.add_flag("--barrier", options.barrier, "The polygons are what cannot be crossed");
  const auto box_or_file = [&options](const std::string& text) {
    if (!is_file_name(text)) return std::optional(parse_extent(text));
    options.extent_file = text;
    return std::optional<Extent>();
  };
  add_parsed(app, "--extent", options.extent, box_or_file, "XMIN,YMIN,XMAX,YMAX|FILE",
             "Clip the domain: to a box in its CRS, or to a file's polygons");
  add_parsed(app, "--join", options.join, parse_length, "D",
             "Close gaps between the polygons that are narrower than D");
  add_parsed(app, "--fill-holes", options.fill_holes, parse_area, "AREA",
             "Ignore smaller holes: 5000, 10ha, 2km2");
  add_parsed(app, "--parts", options.parts, parse_count, "N",
             "Keep only the N largest parts. With 1, --snap avoids ponds");
  add_parsed(app, "--inside", options.inside, parse_range, "RANGE",
             "Of a raster, the cells with these values: 1, -200..0, ..-50");
  add_repeated(app, "--step", options.steps, parse_step, "[DIM=]STEP",
               "In NetCDF, a time or depth: 1961-07, depth=10, the position @3,\n"
               "or the mean over 1961..1990");
  add_repeated(app, "--open", options.open, parse_opening, "WHAT",
               "Add a file's polygons and lines, or a passage:" + passage_list());
  add_repeated(app, "--close", options.close, parse_opening, "WHAT",
               "Take them away, or bar the passage; closing wins");
  add_parsed(app, "--width", options.width, parse_width, "D",
             "Lines, such as rivers, are channels or walls this wide");
}

void add_run_options(CLI::App& app, Options& options) {
  app.option_defaults()->group("Running");
  add_parsed(app, "--threads", options.threads, parse_threads, "N",
             "Use at most N threads (default: all cores)");
  app.add_flag("--quiet", options.quiet, "Show no progress bar");
  app.add_flag("--stats", options.stats, "End standard error with times and memory, as JSON");
}

void add_point_options(CLI::App& app, Options& options) {
  add_domain_options(app, options);
  io::PointOptions& points = options.points;
  add_parsed(app, "--points-crs", points.points_crs, parse_crs, "CRS",
             "The CRS of x,y columns (default: the domain's)");
  add_parsed(app, "--encoding", points.encoding, parse_encoding, "NAME",
             "The encoding of text tables, such as CP1251 (default: UTF-8)");
  const auto add_column = [&](const char* name, std::string& target, const char* help) {
    return add_parsed(app, name, target, io::composed, "NAME", help);
  };
  add_column("--id-column", points.id_column, "The ids (default: id, name, or the row number)");
  CLI::Option* x = add_column("--x-column", points.x_column, "The eastings or longitudes");
  CLI::Option* y = add_column("--y-column", points.y_column, "The northings or latitudes");
  x->needs(y);
  y->needs(x);
  add_repeated(app, "--where", points.where, io::parse_condition, "COLUMN[!]=VALUE",
               "Use only these rows, of each table that has the column");
  add_parsed(app, "--snap", options.snap, parse_length, "D",
             "Move points up to D outside onto the domain's edge");
}

/// What a command's rows are, beside being a table's.
enum class Results : std::uint8_t { kRoutes, kRoutesOrRaster, kAreas };

/// Adds the options of the commands that read points and write a table.
void add_table_options(CLI::App& app, Options& options, Results results = Results::kRoutes) {
  const bool or_raster = results == Results::kRoutesOrRaster;
  add_point_options(app, options);
  app.option_defaults()->group("Output");
  add_parsed(app, "-o,--output", options.output,
             or_raster ? parse_table_or_raster_name : parse_table_name, "FILE",
             std::string("Write the results there: .csv, .geojson, .gpkg") +
                 (or_raster ? ", .fgb or .tif" : " or .fgb"));
  const auto keep = [&options](const std::vector<std::string>& lists) {
    for (const std::string& list : lists) {
      for (const std::string& name : parse_names(list)) {
        if (!has_name(options.points.keep, name)) options.points.keep.push_back(name);
      }
    }
  };
  app.add_option_function<std::vector<std::string>>("--keep", keep,
                                                    "Carry these columns through: species,year")
      ->type_name("COLUMNS")
      ->allow_extra_args(false);
  if (results != Results::kAreas) {
    add_parsed(app, "--paths", options.paths, parse_table_name, "FILE",
               "Write the routes as lines, in the same formats");
    app.add_flag("--passages", options.passages, "List the named passages that each route takes");
  }
  CLI::Option* map =
      add_parsed(app, "--map", options.map, parse_map_name, "FILE.svg", "Draw a map");
  app.add_option("--credit", options.credit, "Data credits for the map")->needs(map);
  add_run_options(app, options);
}

void add_nearest(CLI::App& app, Options& options) {
  CLI::App& command =
      add_command(app, options,
                  {"nearest",
                   nearest,
                   "Find the nearest sites to each query",
                   {{"SITES", "Points, lines or polygons to find: a table or a GIS layer"},
                    {"QUERIES", "Points to start from"}},
                   R"(Writes query,site,distance,straight_distance,status.

Examples:
  nearway nearest britain.fgb cities.csv towns.csv --map towns.svg
  nearway nearest britain.fgb cities.csv towns.csv -k 3 -o three.gpkg
  nearway nearest britain.fgb cities.csv towns.csv -k all --within 50km
  nearway nearest sea.gpkg survey.xlsx:Receivers occurrences.zip
  nearway nearest sea.gpkg reserves.shp fish.csv --paths ways.gpkg)"});
  add_search_options(command, options);
  add_table_options(command, options);
}

void add_distance(CLI::App& app, Options& options) {
  CLI::App& command =
      add_command(app, options,
                  {"distance",
                   distance,
                   "Measure between pairs of points",
                   {{"FROM", "Points: a table or a GIS layer"},
                    {"TO", "Points, paired with FROM row by row. Without it, FROM has both ends"}},
                   R"(Writes from,to,distance,straight_distance,status.

Examples:
  nearway distance britain.fgb homes.csv offices.csv --paths routes.geojson
  nearway distance sea.gpkg trips.csv --from-columns olon,olat --to-columns dlon,dlat
  nearway distance britain.fgb cities.csv --matrix --wide -o square.csv)"});
  CLI::Option* to = command.get_option("TO")->required(false);
  CLI::Option* matrix = command.add_flag(
      "--matrix", options.matrix, "Pair every row of FROM with every row of TO, or of itself");
  CLI::Option* wide =
      command.add_flag("--wide", options.wide, "Write the matrix as a square table")->needs(matrix);
  const auto add_end = [&](const char* name, Names& target, const char* help) {
    return add_parsed(command, name, target, parse_end_columns, "X,Y", help)->excludes(to, matrix);
  };
  CLI::Option* start =
      add_end("--from-columns", options.end_columns[0], "With no TO, where each row starts");
  CLI::Option* end = add_end("--to-columns", options.end_columns[1], "And where it ends");
  start->needs(end);
  end->needs(start);
  add_table_options(command, options);
  wide->excludes("--paths", "--passages", "--map", "--keep");
}

void add_legs(CLI::App& app, Options& options) {
  CLI::App& command =
      add_command(app, options,
                  {"legs",
                   legs,
                   "Measure tracks, from each fix to the next",
                   {{"FIXES", "Points: a table or a GIS layer"}},
                   R"(Writes the --by column, then from,to,distance,straight_distance,status,total.
With --order it adds duration and speed, which for dates are in seconds.

Example:
  nearway legs sea.gpkg seals.csv --by animal --order time --snap 500m --paths tracks.gpkg)"});
  add_parsed(command, "--by", options.by, io::composed, "COLUMN",
             "The column that names each animal or vessel");
  CLI::Option* order =
      add_parsed(command, "--order", options.order, io::composed, "COLUMN",
                 "The column of times, or two: date,time (default: as the rows are)");
  add_parsed(command, "--date-order", options.date_order, read_date_order, "dmy|mdy|ymd",
             "How to read dates such as 03/04/2020")
      ->needs(order);
  add_table_options(command, options);
}

void add_cells(CLI::App& app, Options& options) {
  CLI::App& command = add_command(app, options,
                                  {"cells",
                                   voronoi_cells,
                                   "Draw the places that are nearest to each site, as polygons",
                                   {{"SITES", "Points: a table or a GIS layer"}},
                                   R"(Writes a multipolygon for each site, with site,area.

Examples:
  nearway cells britain.fgb cities.csv -o cells.gpkg --map cells.svg
  nearway cells sea.gpkg colonies.csv --within 50km -o ranges.gpkg)"});
  add_parsed(command, "--tolerance", options.border_tolerance, parse_length, "D",
             "How far a border may stray (default: about a millionth of the domain)");
  add_reach_options(command, options);
  add_table_options(command, options, Results::kAreas);
}

void add_replay(CLI::App& app, Options& options) {
  CLI::App& command =
      add_command(app, options,
                  {"replay",
                   replay,
                   "Answer queries while sites come and go",
                   {{"OPERATIONS", "A table of op,id,x,y, where op is insert, delete or query"}},
                   R"(Writes query,site,distance,straight_distance,status. With - for OPERATIONS,
it reads standard input and answers each query as its line arrives.

Examples:
  nearway replay britain.fgb operations.csv
  printf 'op,id,x,y\ninsert,a,1,1\nquery,q,4,5\n' | nearway replay room.wkt -)"});
  add_parsed(command, "--mode", options.mode, parse_mode, "MODE",
             "The kind of index: dynamic (default), insert-only or offline");
  add_search_options(command, options);
  add_table_options(command, options);
}

void add_analogs(CLI::App& app, Options& options) {
  CLI::App& command =
      add_command(app, options,
                  {"analogs",
                   analogs,
                   "Find the nearest place whose climate now is like each place's before",
                   {{"PAST", "Places with values: a table, a GIS layer or a raster"},
                    {"PRESENT", "The same variables later, at any places"}},
                   R"(Writes source,analog,x,y,analog_x,analog_y,distance,straight_distance,bearing,
velocity, then NAME_change for each variable, and status. With no --domain, the
rasters' cells that have data are the domain. With a raster for each variable,
give their folder, or a list: heat=bio_1.tif,rain=bio_12.tif.

Examples:
  nearway analogs 1960s.tif 2010s.tif --tolerance 0.25 --years 50 -o velocity.tif
  nearway analogs tas.nc tas.nc --past-step 1961..1990 --present-step 1991..2020 \
      --tolerance tas=0.25 --years 30
  nearway analogs past.csv now.csv --domain britain.fgb --tolerance 0.25 --years 50
  nearway analogs past.csv now.csv --domain britain.fgb --map analogs.svg \
      --tolerance temperature=0.25 --tolerance rain=rain_sd)",
                   "--domain"});
  add_repeated(command, "--tolerance", options.tolerances, parse_tolerance, "[NAME=]T",
               "How far a variable may differ: a number, a column of PAST, or a raster")
      ->required();
  add_repeated(command, "--pair", options.pairs, parse_pair, "NAME=OTHER",
               "Compare PAST's variable NAME with PRESENT's variable OTHER");
  add_repeated(command, "--past-step", options.period_steps[0], parse_step, "[DIM=]STEP",
               "As --step, for PAST alone");
  add_repeated(command, "--present-step", options.period_steps[1], parse_step, "[DIM=]STEP",
               "As --step, for PRESENT alone");
  command.add_flag("--strict", options.strict, "A difference of exactly the tolerance is too much");
  command.add_flag("--euclidean", options.euclidean,
                   "Judge the differences together, as a length in units of the tolerances");
  add_parsed(command, "-k", options.k, parse_count, "N",
             "List the N nearest analogs, with their rank");
  command.add_flag("--backward", options.backward, "Start from the present, and look in the past");
  add_parsed(command, "--years", options.years, parse_positive, "Y",
             "The time between the two, for velocity as distance per year");
  add_reach_options(command, options);
  add_table_options(command, options, Results::kRoutesOrRaster);
}

void add_surface(CLI::App& app, Options& options) {
  CLI::App& command = add_command(
      app, options,
      {"surface",
       surface,
       "Write a raster of the distance to the nearest site",
       {{"SITES", "Points, lines or polygons to find: a table or a GIS layer"}},
       R"(Writes two bands: the distance from each cell's centre, and the nearest site's row number.

Example:
  nearway surface britain.fgb cities.csv --cell 1km -o distance.tif)"});
  add_parsed(command, "--cell", options.cell, parse_cell_size, "SIZE",
             "The cells' size: 500m, 0.05deg (default: a raster domain's own)");
  add_parsed(command, "-o,--output", options.output, parse_raster_name, "FILE.tif",
             "Write the raster there")
      ->required();
  add_reach_options(command, options);
  add_point_options(command, options);
  add_run_options(command, options);
}

void add_info(CLI::App& app, Options& options) {
  CLI::App& command =
      add_command(app, options,
                  {"info", info, "Describe a domain", {}, "Example:\n  nearway info britain.fgb"});
  add_domain_options(command, options);
  add_run_options(command, options);
}

/// What is wrong with a command line. A mistyped word comes first, since it causes other errors.
std::string explain(CLI::App& app, std::span<const char* const> words, std::string error) {
  std::vector<std::string> names;
  for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  if (std::ranges::find(names, words[0]) == names.end()) {
    return fmt::format("{} is not a command.{}\nSee \"nearway --help\".", in_quotes(words[0]),
                       suggestion(words[0], names));
  }
  names.clear();
  for (const CLI::Option* option : app.get_subcommand(words[0])->get_options()) {
    for (const std::string& name : option->get_lnames()) names.push_back("--" + name);
  }
  for (const std::string_view word : words) {
    const std::string_view name = word.substr(0, word.find('='));
    if (name == "--") break;
    if (!name.starts_with("--") || std::ranges::find(names, name) != names.end()) continue;
    error = fmt::format("{} has no option {}.{}", words[0], name, suggestion(name, names));
    break;
  }
  return fmt::format("{}\nSee \"nearway {} --help\".", error, words[0]);
}

}  // namespace

std::optional<Options> parse_options(int argc, const char* const* argv) {
  Options options;
  CLI::App app("Exact nearest sites and distances, where travel must stay inside polygons.",
               "nearway");
  app.set_version_flag("--version", "nearway " NEARWAY_VERSION);
  app.require_subcommand(1);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  for (const char* label : {"Positionals", "POSITIONALS"})
    app.get_formatter()->label(label, "Files");
  app.get_formatter()->label("REQUIRED", "");
#if CLI11_VERSION_MAJOR * 100 + CLI11_VERSION_MINOR >= 206
  app.get_formatter()->enable_footer_formatting(false);  // It would break the examples' lines.
#endif
  add_nearest(app, options);
  add_distance(app, options);
  add_replay(app, options);
  add_analogs(app, options);
  add_surface(app, options);
  add_cells(app, options);
  add_legs(app, options);
  add_info(app, options);
  app.footer(R"(Examples:
  nearway nearest britain.fgb cities.csv towns.csv --map towns.svg
  nearway nearest --help)");

  if (argc < 2) throw UsageError("a command is needed.\n\n" + app.help());
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw UsageError(explain(app, {argv + 1, argv + argc}, error.what()));
  }
  if (std::ranges::count(options.tables, "-") + (options.domain == "-" ? 1 : 0) > 1) {
    throw UsageError("only one file can come from standard input.");
  }
  if (options.wide && !options.output.empty() && !io::has_extension(options.output, {".csv"}))
    throw UsageError("--wide makes a plain table, so its name must end in .csv.");
  if (options.inside && options.domain.empty())
    throw UsageError("--inside chooses among the cells of a --domain, and there is none.");
  if (options.passages && options.writes_raster() && options.paths.empty())
    throw UsageError("a raster cannot list --passages. Add --paths, or write a table.");
  return options;
}

}  // namespace nearway::cli
