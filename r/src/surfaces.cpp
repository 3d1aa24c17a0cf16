// Rasters of the nearest site, of interpolated values and of densities.
#include "nearway/surfaces.h"

#include "entries.h"
#include "frontend/cell_grid.h"
#include "frontend/frame.h"
#include "land.h"
#include "nearway/shape_index.h"
#include "waiting.h"

namespace nearway::r {
namespace {

/// Where the cells go, as `fill_raster` in R/grids.R describes it.
class Output {
 public:
  explicit Output(SEXP given)
      : grid_(*field<Held<Grid>>(given, "grid")),
        write_(field<SEXP>(given, "write")),
        task_(field<std::optional<std::string>>(given, "task")) {}

  [[nodiscard]] const Grid& grid() const { return grid_; }

  /// Takes some whole rows of each layer in turn.
  void write(std::size_t first, const Numbers& values) const {
    write_(static_cast<double>(first), static_cast<SEXP>(to_r(values)));
  }

  [[nodiscard]] TakeCells taker() const {
    return [this](std::size_t first, std::span<const double> values) {
      write(first, {values.begin(), values.end()});
    };
  }

  /// Calls `work` with a batch that counts the cells.
  void fill(const std::function<void(const Batch&)>& work) const {
    const Show show = task_ ? progress_bar(*task_, grid_.size()) : Show();
    work(interruptible(show));
    if (show) show(grid_.size());
  }

 private:
  Grid grid_;
  cpp11::function write_;
  std::optional<std::string> task_;
};

/// Gives what `layout_of` in R/rasters.R does. The `unit` is "unnamed", "length" or "degrees".
cpp11::sexp cell_layout(const Held<Land>& land, double size, const std::string& unit,
                        std::size_t layers) {
  using enum frontend::CellSize::Unit;
  const frontend::CellSize cell{size, unit == "degrees"  ? kDegrees
                                      : unit == "length" ? kLength
                                                         : kUnnamed};
  const auto [grid, guess] = frontend::cell_grid(land->domain(), cell, layers, spell);
  warn(guess);
  const auto [corner, across, down] = grid.affine().value();
  const auto columns = static_cast<double>(grid.columns());
  const auto rows = static_cast<double>(grid.rows());
  const Numbers box{corner.x, corner.x + columns * across.x, corner.y + rows * down.y, corner.y};
  return record({{"columns", columns}, {"rows", rows}, {"box", box}});
}

Points beyond_frame(const Held<Land>& land, const Points& points, double reach) {
  return frontend::beyond_frame(land->domain(), points, reach);
}

template <class AnyIndex>
void surface(const Held<AnyIndex>& index, double within, SEXP given) {
  const Output output(given);
  const auto take = [&](std::size_t first, std::span<const Neighbor> nearest) {
    Numbers layers(2 * nearest.size(), NAN);
    for (std::size_t i = 0; i < nearest.size(); ++i) {
      if (nearest[i].site < 0) continue;
      layers[i] = nearest[i].distance;
      layers[nearest.size() + i] = static_cast<double>(nearest[i].site + 1);
    }
    output.write(first, layers);
  };
  output.fill([&](const Batch& batch) {
    frontend::nearest_surface(frontend::nearest_in(*index.get(), within), output.grid(), take,
                              batch);
  });
}

InterpolateOptions options_of(SEXP given) {
  return {field<std::size_t>(given, "k"), field<double>(given, "power"),
          field<double>(given, "within")};
}

Numbers interpolate_at(const Held<Land>& land, const Points& sites, const Numbers& values,
                       SEXP options, const Points& points, const std::optional<std::string>& task) {
  const Show show = task ? progress_bar(*task, points.size()) : Show();
  Numbers found =
      interpolate(land->domain(), sites, values, points, options_of(options), interruptible(show));
  if (show) show(points.size());
  return found;
}

void interpolate_cells(const Held<Land>& land, const Points& sites, const Numbers& values,
                       SEXP options, SEXP given) {
  const Output output(given);
  output.fill([&](const Batch& batch) {
    interpolate(land->domain(), sites, values, output.grid(), output.taker(), options_of(options),
                batch);
  });
}

void density_of(const Held<Land>& land, const Points& sites, const Numbers& weights,
                double bandwidth, SEXP given, const std::string& place) {
  const Output output(given);
  output.fill([&](const Batch& batch) {
    for (const Warning& warning :
         density(land->domain(), sites, weights, bandwidth, output.grid(), output.taker(), batch))
      warn(warning, place);
  });
}

}  // namespace

void add_surfaces(Entries& entries) {
  entries.add<cell_layout>("cell_layout");
  entries.add<beyond_frame>("beyond_frame");
  entries.add<surface<Index>>("surface");
  entries.add<surface<ShapeIndex>>("surface_of_shapes");
  entries.add<interpolate_at>("interpolate_at");
  entries.add<interpolate_cells>("interpolate_cells");
  entries.add<density_of>("density");
}

}  // namespace nearway::r
