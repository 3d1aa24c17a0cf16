#include "cli/run.h"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <cstdio>

#include "index/domain_impl.h"
#include "io/output.h"
#include "mesh/strip.h"

namespace nearway::cli {

void tell(const std::string& message) {
  std::fputs(("nearway: " + message + "\n").c_str(), stderr);
}

Run::Run(Options options, Stats& stats) : options_(std::move(options)), stats_(stats) {
  options_.points.warn = tell;
  std::vector<std::string> inputs = options_.tables;
  inputs.push_back(options_.domain);
  for (const Tolerance& tolerance : options_.tolerances) inputs.push_back(tolerance.amount);
  io::check_no_overwrite(inputs, std::array{options_.output, options_.paths, options_.map});
  if (options_.domain.empty()) return;
  use_domain_file(io::read_domain(options_.domain, options_.crs, options_.layer), options_.domain);
}

void Run::use_domain_file(io::DomainFile file, const std::string& name) {
  if (file.polygons.empty() && !options_.barrier) {
    throw Error(fmt::format("{}: there are no {}, so the domain has no area.", name,
                            file.grid ? "cells with data" : "polygons"));
  }
  file_ = std::move(file);
  file_name_ = name;
  options_.points.domain_crs = file_.crs;
  options_.points.domain_may_be_lonlat = file_.may_be_lonlat;
}

bool Run::domain_needs_points() const {
  return file_.may_be_lonlat || (options_.barrier && !options_.extent);
}

void Run::build_domain(std::initializer_list<const io::PointFile*> files) {
  enter(Phase::kDomain);
  std::vector<Point> around;
  bool points_are_lonlat = false;
  for (const io::PointFile* file : files) {
    if (options_.barrier) around.insert(around.end(), file->points.begin(), file->points.end());
    points_are_lonlat |= file->source.crs.is_lonlat();
  }
  settle_crs(points_are_lonlat);
  try {
    domain_.emplace(
        std::exchange(file_.polygons, {}),
        DomainOptions{.lonlat = crs().is_lonlat(),
                      .barrier = options_.barrier,
                      .extent = options_.extent,
                      .around = around,
                      .fill_holes = options_.fill_holes ? options_.fill_holes->in(crs()) : 0,
                      .threads = options_.threads});
  } catch (const NotLonLat& error) {
    throw Error(fmt::format("{}: {}. If the file is projected, name its CRS with --crs.",
                            file_name_, error.what()));
  } catch (const Error& error) {
    throw Error(fmt::format("{}: {}.", file_name_, error.what()));
  }
  warn_of_domain();
}

void Run::settle_crs(bool points_are_lonlat) {
  if (!std::exchange(options_.points.domain_may_be_lonlat, false)) return;
  if (points_are_lonlat) options_.points.domain_crs = io::Crs::wgs84();
  tell(file_name_ +
       (points_are_lonlat
            ? ": it states no CRS, and is taken as longitude and latitude, like the points."
            : ": it states no CRS, so it is measured in the plane. If it is in degrees, add --crs "
              "EPSG:4326."));
}

Box Run::extent() const {
  Box box;
  for (const auto ring : domain().impl().atlas().outer_rings()) {
    for (const Point point : ring) box.add(point);
  }
  return box;
}

void Run::warn_of_domain() const {
  if (const auto& repairs = domain().info().repairs; !repairs.empty()) {
    tell(fmt::format("{}: made {}, the first at {}: {}.", file_name_,
                     io::counted(repairs.size(), "repair"), io::to_text(repairs[0].where),
                     repairs[0].what));
  }
  if (!crs().known() || crs().is_lonlat()) return;
  std::vector<Point> sample;
  const std::size_t step = domain().info().vertices / 64 + 1;
  for (std::size_t i = 0; const auto ring : domain().impl().atlas().outer_rings()) {
    for (; i < ring.size(); i += step) sample.push_back(ring[i]);
    i -= ring.size();
  }
  if (const double distortion = crs().distortion(sample); distortion > 0.05) {
    tell(fmt::format(
        "{}: {} distorts lengths there by up to {:.0f}%. To measure on the sphere instead, give "
        "the domain in "
        "longitude and latitude: convert it with \"{} -t_srs EPSG:4326\", and name the CRS of any "
        "x,y columns with --points-crs.",
        file_name_, crs().description(), 100 * distortion, grid() ? "gdalwarp" : "ogr2ogr"));
  }
}

std::pair<io::PointFile, io::PointFile> Run::read_points() {
  io::PointFile first = io::read_points(options_.tables[0], options_.points);
  io::PointFile second = io::read_points(options_.tables[1], options_.points);
  io::check_chosen_columns(options_.points, first, second);
  build_domain({&first, &second});
  return {std::move(first), std::move(second)};
}

Progress Run::progress(std::string_view task, std::size_t total) const {
  return {task, total, !options_.quiet};
}

bool Run::shows_row_progress() const {
  return !options_.quiet && (!options_.output.empty() || isatty(STDOUT_FILENO) == 0);
}

Batch Run::batch(Progress& progress, std::size_t done) const {
  return {options_.threads, [&progress, done](std::size_t more) { progress.show(done + more); }};
}

}  // namespace nearway::cli
