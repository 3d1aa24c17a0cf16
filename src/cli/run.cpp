#include "cli/run.h"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <cstdio>

#include "io/domain_file.h"
#include "io/output.h"

namespace nearway::cli {
namespace {

Domain build_domain(const io::DomainFile& file, const std::string& path) {
  if (file.crs.is_lonlat()) {
    throw Error(path +
                ": the domain is in longitude and latitude, and only projected domains can be "
                "measured. Project it first, as with \"ogr2ogr -t_srs EPSG:27700 out.fgb IN\" for "
                "Britain. If its coordinates are not degrees, name their CRS with --crs.");
  }
  try {
    return Domain(file.polygons);
  } catch (const Error& error) {
    throw Error(fmt::format("{}: {}", path, error.what()));
  }
}

}  // namespace

void tell(const std::string& message) {
  std::fputs(("nearway: " + message + "\n").c_str(), stderr);
}

Run::Run(Options options, Stats& stats)
    : options_(std::move(options)), stats_(stats), domain_(load_domain()) {
  options_.points.warn = tell;
  if (const auto& repairs = domain_.info().repairs; !repairs.empty()) {
    tell(fmt::format("{}: made {}, the first at {}: {}.", options_.domain,
                     io::counted(repairs.size(), "repair"), io::to_text(repairs[0].where),
                     repairs[0].what));
  }
}

Domain Run::load_domain() {
  std::vector<std::string> inputs = options_.tables;
  inputs.push_back(options_.domain);
  io::check_no_overwrite(inputs, std::array{options_.output, options_.paths, options_.map});

  const io::DomainFile file = io::read_domain(options_.domain, options_.crs);
  options_.points.domain_crs = file.crs;
  enter(Phase::kDomain);
  return build_domain(file, options_.domain);
}

std::pair<io::PointFile, io::PointFile> Run::read_points() {
  enter(Phase::kRead);
  io::PointFile first = io::read_points(options_.tables[0], options_.points);
  io::PointFile second = io::read_points(options_.tables[1], options_.points);
  io::check_chosen_columns(options_.points, first, second);
  return {std::move(first), std::move(second)};
}

Progress Run::progress(std::string_view task, std::size_t total) const {
  return {task, total, !options_.quiet};
}

Progress Run::row_progress(std::string_view task, std::size_t total) const {
  const bool rows_on_terminal = options_.output.empty() && isatty(STDOUT_FILENO) != 0;
  return {task, total, !options_.quiet && !rows_on_terminal};
}

Batch Run::batch(Progress& progress, std::size_t done) const {
  return {options_.threads, [&progress, done](std::size_t more) { progress.show(done + more); }};
}

}  // namespace nearway::cli
