// The world's ocean as one domain.

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <sstream>
#include <string>
#include <tuple>

#include "geometry/lonlat.h"
#include "io/gis/domain_file.h"
#include "measure.h"
#include "meters.h"
#include "outside.h"
#include "parts.h"
#include "ratio.h"

namespace nearway::bench {
namespace {

std::vector<Vector3> vectors_of(std::span<const Point> points) {
  std::vector<Vector3> vectors(points.size());
  std::ranges::transform(points, vectors.begin(), unit_vector);
  return vectors;
}

void compare_nearest(const Workload& workload) {
  const std::vector<Vector3> sites = vectors_of(workload.sites);
  const std::vector<Vector3> queries = vectors_of(workload.queries);
  const ChordIndex chords(sites);
  print_ratio("ocean, the nearest site",
              in_turns([&] { return query_time(workload); },
                       [&] { return time_per(queries.size(), [&] { chords.query(queries); }); }, 3),
              "µs", "nanoflann on unit vectors", 10);
}

/// Whatever nearway prepares is counted, and the loading of the packages' networks is not.
void compare_pairs(const Workload& workload, std::size_t pairs) {
  const std::span from = std::span(workload.queries).first(pairs);
  const std::span to = std::span(workload.queries).last(pairs);
  const std::size_t few = std::min<std::size_t>(pairs, 300);
  std::vector<Point> ends;
  std::vector<double> lengths;
  const Domain for_few = with_new_engines(workload.domain);
  const double alone_ms = time_per(1000 * few, [&] {
    for (std::size_t i = 0; i < few; ++i) {
      ends.insert(ends.end(), {from[i], to[i]});
      lengths.push_back(for_few.distance(from[i], to[i]).value());
    }
  });
  const Domain for_all = with_new_engines(workload.domain);
  const double together_ms =
      time_per(1000 * pairs, [&] { std::ignore = for_all.distances(from, to, {.threads = 1}); });
  dump("queries", ends);
  dump("distances", lengths);
  for (const std::string peer : {"searoute", "scgraph"}) {
    double seconds = 0;
    double longer = 0;
    std::istringstream(output_of("build/venv/bin/python -W ignore bench/sea_peers.py " + peer)) >>
        seconds >> longer;
    print_ratio(fmt::format("ocean, a pair among {}", pairs), {together_ms, 1000 * seconds}, "ms",
                fmt::format("{}, whose median route is {:.2f} times as long", peer, longer),
                peer == "searoute" ? std::optional(0.33) : std::nullopt);
    print_ratio("ocean, a pair with nothing prepared", {alone_ms, 1000 * seconds}, "ms", peer);
  }
}

Command::Stats command(const std::string& name, const std::string& land, const std::string& more) {
  return {
      output_of(fmt::format("build/nearway {} '{}' build/bench-sites.csv build/bench-queries.csv "
                            "--barrier --threads 1 --stats {} 2>&1 >/dev/null",
                            name, land, more))};
}

double seconds_of(const Command::Stats& stats) {
  return stats["read_s"] + stats["domain_s"] + stats["search_s"] + stats["write_s"];
}

/// On either side of Cornwall.
void compare_local(const Domain& domain, const std::string& land) {
  Command::write_tables({domain, {{-4.2, 50.25}}, {{-5.55, 50.3}}});
  const auto with = [&](const char* more) {
    return [&land, more] { return seconds_of(command("distance", land, more)); };
  };
  print_ratio("ocean, two points 100 km apart",
              in_turns(with(""), with("--extent -6.2,49.6,-3.8,50.8")), "s", "with a tight extent",
              2);
}

}  // namespace

void run_ocean(std::size_t queries) {
  const std::string land = shared_file("world/ne_10m_land.zip");
  const Workload workload = ocean(io::read_domain(land).polygons, queries);
  compare_nearest(workload);
  compare_pairs(workload, queries / 25 + 1);
  compare_local(workload.domain, land);
}

void run_gshhg(std::size_t queries) {
  const std::string land = "build/gshhg.fgb";
  if (!std::filesystem::exists(land))
    output_of("build/venv/bin/python bench/make_gshhg.py " + land);
  double vertices = 0;
  for (const Polygon& polygon : io::read_domain(land).polygons)
    vertices += static_cast<double>(polygon.outer.size());
  Workload workload =
      ocean(io::read_domain(shared_file("world/ne_10m_land.zip")).polygons, queries);
  const auto run = [&](const char* name) {
    Command::write_tables(workload);
    const Command::Stats stats = command(name, land, "--snap 20km");
    print_ratio(fmt::format("gshhg, peak of `{}`", name), {stats["peak_mb"], vertices / 1e6}, "MB",
                "millions of vertices", 400);
    print_ratio(fmt::format("gshhg, `{}` for {}", name, workload.queries.size()),
                {stats["search_s"], stats["domain_s"]}, "s", "building the domain");
  };
  run("nearest");
  workload.sites.resize(std::min<std::size_t>(queries, 100));
  workload.queries.resize(workload.sites.size());
  run("distance");
}

}  // namespace nearway::bench
