// What threads gain, and whether the files keep up with the search.
#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>
#include <tuple>

#include "io/gis/domain_file.h"
#include "measure.h"
#include "meters.h"
#include "nearway/index.h"
#include "outside.h"
#include "parts.h"
#include "ratio.h"

namespace nearway::bench {
namespace {

/// `make(threads)` returns what it has built, whose destruction is not counted.
void print_on_two_threads(const std::string& what, auto make) {
  const auto time = [&](unsigned threads) {
    std::optional<decltype(make(threads))> built;
    return wall_time_per(1000, [&] { built.emplace(make(threads)); });
  };
  print_ratio(what + " on two threads", in_turns([&] { return time(2); }, [&] { return time(1); }),
              "ms", "one thread");
}

}  // namespace

void run_threads(std::size_t queries) {
  const Workload workload = range(100'000, queries);
  const auto time = [&](unsigned threads) {
    const Index index(with_new_engines(workload.domain), workload.sites);
    return wall_time_per(
        queries, [&] { std::ignore = index.query(workload.queries, {}, {.threads = threads}); });
  };
  print_ratio("range on two threads", in_turns([&] { return time(2); }, [&] { return time(1); }, 9),
              "µs", "one thread", 0.6);
  print_on_two_threads("building range's index", [&](unsigned threads) {
    return Index(workload.domain, workload.sites, {.threads = threads});
  });
  for (const std::string name : {"britain", "north_america"}) {
    const std::vector<Polygon> polygons = io::read_domain(coast_file(name)).polygons;
    print_on_two_threads("building " + name,
                         [&](unsigned threads) { return Domain(polygons, {.threads = threads}); });
  }
  for (const auto make : {islands, gulf}) {
    // The dynamic map waits for a batch, and uses its threads.
    const Workload sea = make(1);
    print_on_two_threads(
        make == islands ? "building islands' dynamic map" : "building gulf's dynamic map",
        [&](unsigned threads) {
          Index index(sea.domain, sea.sites, {.shortcut = false, .threads = threads});
          std::ignore = index.query(sea.queries, {}, {.threads = threads});
          return index;
        });
  }
}

void run_files(std::size_t queries) {
  const Command command("britain", spread(4 * queries));
  const auto whole = [&](unsigned threads) {
    return wall_time_per(1'000'000, [&] { std::ignore = command.nearest(threads); });
  };
  print_ratio("`nearest` on spread, on two threads",
              in_turns([&] { return whole(2); }, [&] { return whole(1); }), "s", "one thread", 0.7);
  for (const unsigned threads : {1U, 2U}) {
    std::vector<Command::Stats> runs(5);
    for (Command::Stats& run : runs) run = command.nearest(threads);
    for (const std::string phase : {"read_s", "write_s"}) {
      std::ranges::sort(runs, {}, [&](const auto& run) { return run[phase] / run["search_s"]; });
      print_ratio(fmt::format("`nearest` on spread, {} thread(s): {}", threads, phase),
                  {runs[2][phase], runs[2]["search_s"]}, "s", "search_s");
    }
  }
}

}  // namespace nearway::bench
