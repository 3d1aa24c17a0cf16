// Measuring in another process: the command, or a script in Python or R.
#pragma once

#include <fmt/format.h>

#include <array>
#include <cstdio>
#include <fstream>
#include <span>
#include <sstream>
#include <stdexcept>
#include <string>

#include "cores.h"
#include "workloads.h"

namespace nearway::bench {

inline std::string output_of(const std::string& command) {
  const Cores all(CPU_SETSIZE);  // The other process sets its own limit.
  std::FILE* pipe = popen(command.c_str(), "r");
  if (pipe == nullptr) throw std::runtime_error("cannot run " + command);
  std::string text;
  for (std::array<char, 4096> line{}; std::fgets(line.data(), line.size(), pipe) != nullptr;)
    text += line.data();
  if (pclose(pipe) != 0) throw std::runtime_error(command + " failed: " + text);
  return text;
}

/// The command, on a workload's points as CSV files.
class Command {
 public:
  /// What --stats prints.
  struct Stats {
    std::string json;

    double operator[](const std::string& key) const {
      return std::stod(json.substr(json.find(':', json.rfind(key)) + 1));
    }
  };

  Command(const std::string& coast, const Workload& workload) : coast_(coast_file(coast)) {
    write_tables(workload);
  }

  static void write_tables(const Workload& workload) {
    for (const auto& [file, points] :
         {std::pair("sites", &workload.sites), {"queries", &workload.queries}}) {
      std::ofstream table(fmt::format("build/bench-{}.csv", file));
      table << "x,y\n";
      for (const auto [x, y] : *points) table << fmt::format("{},{}\n", x, y);
    }
  }

  [[nodiscard]] Stats nearest(unsigned threads) const {
    return {
        output_of(fmt::format("build/nearway nearest '{}' build/bench-sites.csv "
                              "build/bench-queries.csv --threads {} --stats 2>&1 >/dev/null",
                              coast_, threads))};
  }

 private:
  std::string coast_;
};

/// For NumPy's `fromfile`.
template <class T>
void dump(const std::string& name, const std::vector<T>& values) {
  std::ofstream("build/bench-" + name, std::ios::binary)
      .write(reinterpret_cast<const char*>(values.data()),
             static_cast<std::streamsize>(values.size() * sizeof(T)));
}

/// What a script has left for the benchmark.
inline std::vector<double> read_distances(std::size_t count) {
  std::vector<double> distances(count);
  std::ifstream("build/bench-distances", std::ios::binary)
      .read(reinterpret_cast<char*>(distances.data()),
            std::ssize(distances) * std::streamsize{sizeof(double)});
  return distances;
}

/// Runs a script of this folder on a workload, and returns what it prints.
inline std::string run_script(const std::string& script, const std::string& coast,
                              const Workload& workload, const std::string& more = {},
                              const std::string& python_path = "build/python") {
  dump("sites", workload.sites);
  dump("queries", workload.queries);
  const std::string program = script.ends_with(".R")
                                  ? "R_LIBS=build/r-library Rscript"
                                  : "PYTHONPATH=" + python_path + " build/venv/bin/python";
  return output_of(fmt::format("{} bench/{} '{}' {}", program, script, coast_file(coast), more));
}

/// From a workload's sites, by scikit-image on a grid with cells of that many metres.
struct GridSearch {
  GridSearch(const std::string& coast, const Workload& workload, int cell) {
    std::istringstream(run_script("raster_peer.py", coast, workload, std::to_string(cell))) >>
        build_ms >> query_us >> bytes;
    build_ms *= 1000;
    distances = read_distances(workload.queries.size());
  }

  double build_ms = 0;
  double query_us = 0;
  double bytes = 0;
  std::vector<double> distances;
};

}  // namespace nearway::bench
