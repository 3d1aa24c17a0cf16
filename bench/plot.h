// Charts of the benchmark's results, as SVG.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/maps/canvas.h"

namespace nearway::bench {

struct Series {
  std::string name;
  io::Pen pen;
  std::vector<Point> points;
};

struct Chart {
  std::string title;
  std::string x_label;
  std::vector<Series> series;
};

/// Charts side by side, on logarithmic axes, with `y_label` above them.
std::string line_charts(std::span<const Chart> charts, const std::string& y_label);

struct Dot {
  std::string method;
  std::optional<double> value;  ///< None if the method gave no answer in time.
  bool is_exact = true;
};

struct DotRow {
  std::string title;
  std::vector<Dot> dots;
};

/// A line for each method of each row, on one logarithmic axis. The first method stands out.
std::string dot_chart(std::span<const DotRow> rows, const std::string& title);

/// Writes a file under build/, and says so.
void save(const std::string& name, const std::string& svg);

}  // namespace nearway::bench
