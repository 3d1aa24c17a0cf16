// A matrix of distances. A few pairs and the first row show which of these methods is cheapest:
//
//   pair by pair           for few columns, or where a row would go a long way round
//   a cone search          from each row's place to all the columns
//   the visibility graph   by A* between the access edges, if there are rows enough to repay it
//
// A few rows with very many columns are each read from an index of one site instead. Any other row
// is steered toward its columns, and ends once it has them all.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <utility>
#include <vector>

#include "base/batches.h"
#include "base/threads.h"
#include "holes/cone_search/columns.h"
#include "holes/core/sample.h"
#include "holes/online_index.h"
#include "holes/pairs.h"
#include "search/engine.h"

namespace nearway {

template <class Metric>
class MatrixRows {
 public:
  MatrixRows(const SearchSpace<Metric>& space, const LazyGraph<Metric>& lazy, const Matrix& matrix)
      : space_(space), policy_(space.policy), lazy_(lazy), matrix_(matrix) {
    for (const Place place : matrix.columns) embedded_.push_back(Metric::embed(place.point));
  }

  void measure() {
    if (policy_.maps_rows(matrix_.rows.size(), matrix_.columns.size()))
      return parallel_for(matrix_.rows.size(), 1, [&](std::size_t i) { by_map(i); });
    lazy_.review(0);
    const RowsForecast job = forecast();
    const bool has_first_row = job.by_cones < kInfinity;
    const bool goes_by_pairs = !policy_.searches_by_row(job);
    // In rounds that double, with a review before each.
    for (std::size_t done = has_first_row ? 1 : 0, round = 0; done < job.rows; done += round) {
      const auto left = static_cast<double>(job.rows - done);
      if (has_first_row) review_graph(job);
      if (graph_ == nullptr && goes_by_pairs)
        lazy_.review(round == 0 ? 0 : left / static_cast<double>(round));
      round = std::min(job.rows - done, 2 * round + 2);
      parallel_for(round, 1, [&](std::size_t i) {
        if (graph_ != nullptr) return by_graph(done + i);
        if (goes_by_pairs) return by_pairs(done + i);
        by_cones(done + i, kNoLimit);
      });
    }
  }

 private:
  /// Tries a few pairs, and then the first row.
  RowsForecast forecast() {
    RowsForecast job{.rows = matrix_.rows.size(), .by_pairs = steps_of_pairs()};
    const std::size_t budget = policy_.first_row_steps(job);
    if (budget == 0) return job;
    columns_.emplace(space_, matrix_.columns);
    if (const std::optional<std::size_t> steps = by_cones(0, budget)) {
      job.by_cones = static_cast<double>(*steps);
    } else {
      give_up(GiveUp::kFirstRowSteps);
    }
    return job;
  }

  /// About what a row would take, pair by pair, or 0 if no row is to be tried.
  [[nodiscard]] double steps_of_pairs() const {
    const std::size_t rows = matrix_.rows.size();
    const std::size_t columns = matrix_.columns.size();
    if (!policy_.may_search_by_row(rows, columns, lazy_.graph() != nullptr)) return 0;
    const double whole = sampled_steps(columns, [&](std::size_t column) {
      const Place from = matrix_.rows[(column * rows / columns + rows / 2) % rows];
      return Policy::kWalkSteps + pairs_.measure(from, matrix_.columns[column]).steps;
    });
    return matrix_.is_symmetric ? Policy::kSymmetricPairs * whole : whole;
  }

  void review_graph(const RowsForecast& job) {
    graph_ = lazy_.graph_for_rows(job, [&](const VisibilityGraph<Metric>& graph) {
      return access_steps_ = access_steps_ > 0 ? access_steps_ : steps_of_access(graph);
    });
    if (graph_ != nullptr && access_.empty()) find_access();
  }

  void by_pairs(std::size_t index) const {
    std::vector<double> row(matrix_.columns.size());
    const std::size_t first = matrix_.first_column(index);
    parallel_for(row.size() - first, matrix_.rows.size() == 1 ? 8 : 256, [&](std::size_t i) {
      stop_point();
      row[first + i] = pairs_.measure(matrix_.rows[index], matrix_.columns[first + i]).distance;
    });
    matrix_.take(index, row);
  }

  void by_map(std::size_t index) const {
    const std::array site{Site{matrix_.rows[index]}};
    const OnlineIndex<Metric> map(space_, true, site);
    std::vector<double> row(matrix_.columns.size());
    parallel_for_chunks(row.size(), kChunkSize, [&](std::size_t begin, std::size_t end) {
      std::vector<Neighbor> found(end - begin);
      stop_point(found.size());
      map.search_each(matrix_.columns.subspan(begin, found.size()), kInfinity, row.size(), found);
      std::ranges::transform(found, &row[begin], &Neighbor::distance);
    });
    matrix_.take(index, row);
  }

  /// A ball round the columns that a row wants.
  [[nodiscard]] Ball<Metric> ball_for(std::size_t index) const {
    const auto wanted = std::span(embedded_).subspan(matrix_.first_column(index));
    VectorBox<typename Metric::Vector> box;
    for (const auto& column : wanted) box.add(column);
    const auto centre = Metric::on_surface(box.centre());
    double square = 0;
    for (const auto& column : wanted) square = std::max(square, squared_chord(centre, column));
    return {centre, Metric::radius_of(std::sqrt(square))};
  }

  /// Returns the steps that it took, or none if it gave up.
  std::optional<std::size_t> by_cones(std::size_t index, std::size_t most_steps) const {
    const auto row = rows_.borrow();
    auto goal = columns_->goal(*row, matrix_.first_column(index));
    const Ball<Metric> ball = ball_for(index);
    if (policy_.steers_row(ball.radius / space_.mesh.width())) goal.round_all = {&ball, 1};
    const std::optional<std::size_t> steps =
        search_from(space_, matrix_.rows[index], goal, most_steps);
    if (!steps) return steps;
    lazy_.rows_account.spend(*steps);
    // Many small matrices are better served by pairs, once those have the graph.
    if (matrix_.rows.size() * matrix_.columns.size() < Policy::kPairsPerRow)
      lazy_.pairs_account.spend(*steps);
    matrix_.take(index, row->distances);
    return steps;
  }

  std::vector<AccessEdge> access_of(const VisibilityGraph<Metric>& graph, std::size_t column,
                                    SearchState<Metric>* state = nullptr) const {
    CoreToward<Metric, CoverSet> goal{{}, over_rows_};
    return graph.egress(matrix_.columns[column], goal, state);
  }

  /// About what it takes to find all the columns' access edges, and to try them in every row.
  [[nodiscard]] double steps_of_access(const VisibilityGraph<Metric>& graph) const {
    const auto state = space_.states.borrow();
    return sampled_steps(matrix_.columns.size(), [&](std::size_t column) {
      const std::size_t edges = access_of(graph, column, state.get()).size();
      return state->steps + edges * matrix_.rows.size() / Policy::kAccessEdgesPerStep;
    });
  }

  void find_access() {
    access_.resize(matrix_.columns.size());
    parallel_for(access_.size(), 16, [&](std::size_t i) { access_[i] = access_of(*graph_, i); });
  }

  void by_graph(std::size_t index) const {
    const auto direct = rows_.borrow();  // By the paths that turn at no core vertex.
    std::size_t column = matrix_.first_column(index);
    auto goal = columns_->goal(*direct, column);
    const std::vector<AccessEdge> on = graph_->access(matrix_.rows[index], goal);
    const auto search = lazy_.searches.borrow();
    std::vector<double> row(matrix_.columns.size());
    const auto measure = [&] {
      double shortest = direct->distances[column];
      for (const AccessEdge& edge : access_[column])
        shortest = std::min(shortest, search->distance(edge.head) + edge.length);
      return row[column] = shortest;
    };
    const Ball<Metric> ball = ball_for(index);
    const bool is_steered = policy_.steers_row(ball.radius / space_.mesh.width());
    const auto remaining = [&](CoreId id) {
      if (!is_steered) return 0.0;
      return std::max(0.0, Metric::rough_distance(graph_->embedded(id), ball.centre) - ball.radius);
    };
    // A column is final once the keys have passed it. Only the first that is not final is watched.
    constexpr std::size_t kVerticesUnwatched = 256;
    std::size_t settled = 0;
    const auto settle = [&](CoreId /*id*/, double /*distance*/) {
      if (++settled % kVerticesUnwatched != 0) return kInfinity;
      const double key = search->passed();
      while (column < row.size() && measure() + space_.mesh.margin(key) < key) ++column;
      return column < row.size() ? kInfinity : -kInfinity;
    };
    const auto access = [left = std::span(on)](double /*key*/) mutable {
      return std::exchange(left, {});
    };
    search->run(*graph_, access, remaining, settle, policy_.wall_lead(space_.mesh.width()));
    for (; column < row.size(); ++column) measure();
    matrix_.take(index, row);
  }

  const SearchSpace<Metric>& space_;
  const Policy& policy_;
  const LazyGraph<Metric>& lazy_;
  const Pairs<Metric> pairs_{space_, lazy_};
  const Matrix& matrix_;
  std::vector<typename Metric::Vector> embedded_;  ///< The columns.
  std::optional<Columns<Metric>> columns_;
  CoverSet over_rows_{space_.covers, matrix_.rows};
  double access_steps_ = 0;
  Pool<Row> rows_;
  const VisibilityGraph<Metric>* graph_ = nullptr;  ///< Null in a round that does without.
  std::vector<std::vector<AccessEdge>> access_;     ///< Each column's, once the graph is used.
};

}  // namespace nearway
