#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <vector>

#include "cli/commands.h"
#include "cli/search.h"
#include "io/line_reader.h"
#include "io/operations.h"
#include "nearway/offline_index.h"

namespace nearway::cli {
namespace {

/// Operations are read in blocks, so that memory follows the live sites and not the file.
constexpr std::size_t kSmallestBlock = std::size_t{1} << 16;

class Replay {
 public:
  explicit Replay(Run& run) : run_(run), search_(run, [this](SiteId id) { return sites_.at(id); }) {
    const ReplayMode mode = run.options().mode;
    if (mode == ReplayMode::kOffline) return;
    index_.emplace(run.domain(), std::span<const Point>(),
                   IndexOptions{mode == ReplayMode::kDynamic ? Mode::kDynamic : Mode::kInsertOnly,
                                !run.options().no_shortcut});
  }

  void play(const std::string& path) {
    const bool converses = io::is_stream(path) && index_;
    // A client may wait for the header before it writes. A file may prove bad at its last row.
    if (converses) {
      search_.output().flush();
    } else {
      search_.output().hold();
    }
    run_.enter(Phase::kRead);
    io::OperationReader reader(path, run_.options().points);
    while (true) {
      run_.enter(Phase::kRead);
      // The offline index starts each block afresh from the live sites, which the block must repay.
      const io::Operations rows =
          reader.read(converses ? 1 : std::max(kSmallestBlock, 2 * sites_.size()));
      if (rows.size() == 0) break;
      run_.enter(Phase::kSearch);
      apply(rows, reader.table());
      run_.enter(Phase::kWrite);
      if (converses) search_.output().flush();
    }
    search_.finish(reader.table().name(), reader.table().name());
  }

 private:
  /// The offline index's answers to the queries of a block, in order.
  struct Foresight {
    Answers answers;
    std::vector<SiteId> ids;  ///< The replay's id for each of that index's.
    std::size_t next = 0;
  };

  void apply(const io::Operations& rows, const io::Table& table) {
    Progress progress = run_.progress("Replaying", rows.size());
    Foresight foresight = index_ ? Foresight() : foresee(rows, progress);
    for (std::size_t first = 0, last = 0; first < rows.size(); first = last) {
      const io::Op op = rows.ops[first];
      while (last < rows.size() && rows.ops[last] == op) ++last;
      if (op == io::Op::kQuery && index_) {
        search_.answer(*index_, rows, first, last, progress);
        continue;
      }
      for (std::size_t i = first; i < last; ++i) {
        try {
          if (op == io::Op::kInsert) insert(rows.ids[i], rows.points[i]);
          if (op == io::Op::kDelete) remove(rows.ids[i]);
        } catch (const Error& error) {
          throw Error(fmt::format("{}: {}", table.place(rows.positions[i]), error.what()));
        }
        if (op == io::Op::kQuery) report_next(foresight, {rows.ids[i], rows.points[i]});
        if (index_) progress.show(i);
      }
    }
  }

  /// Time counts updates. A bad operation is passed over here, and refused when it is applied.
  Foresight foresee(const io::Operations& rows, Progress& progress) const {
    Foresight foresight;
    std::vector<Point> sites;
    std::vector<double> born;
    std::vector<double> died;
    std::unordered_map<std::string_view, std::size_t> positions;
    double now = 0;
    const auto add = [&](SiteId id, io::NamedPoint site) {
      positions[site.name] = sites.size();
      foresight.ids.push_back(id);
      sites.push_back(site.point);
      born.push_back(now);
      died.push_back(kInfinity);
    };
    for (const auto& [id, site] : sites_) add(id, site);

    std::vector<Point> queries;
    std::vector<double> times;
    SiteId next_id = next_id_;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (rows.ops[i] == io::Op::kQuery) {
        queries.push_back(rows.points[i]);
        times.push_back(now);
        continue;
      }
      ++now;
      if (rows.ops[i] == io::Op::kInsert) {
        if (run_.domain().contains(rows.points[i])) add(next_id++, {rows.ids[i], rows.points[i]});
      } else if (const auto entry = positions.extract(rows.ids[i])) {
        died[entry.mapped()] = now;
      }
    }
    foresight.answers =
        OfflineIndex(run_.domain(), sites, born, died, {!run_.options().no_shortcut})
            .query(queries, times, search_.wanted(), run_.batch(progress));
    return foresight;
  }

  void report_next(Foresight& foresight, io::NamedPoint query) {
    const std::size_t i = foresight.next++;
    std::vector<Neighbor> found(foresight.answers[i].begin(), foresight.answers[i].end());
    for (Neighbor& neighbor : found) {
      neighbor.site = foresight.ids[static_cast<std::size_t>(neighbor.site)];
    }
    search_.report(query, foresight.answers.inside(i), found);
  }

  void insert(std::string_view name, Point point) {
    const auto [entry, added] = live_.try_emplace(std::string(name));
    if (!added) {
      throw Error(fmt::format("cannot insert {}: a live site has that id. Delete it first.",
                              io::in_quotes(name)));
    }
    if (!run_.domain().contains(point)) {
      search_.leave_out(name);
      return;
    }
    entry->second = next_id_;
    sites_.emplace(next_id_++, io::NamedPoint{entry->first, point});
    search_.add_sites({&point, 1});
    if (index_) index_->insert(point);
  }

  void remove(std::string_view name) {
    if (run_.options().mode == ReplayMode::kInsertOnly) {
      throw Error(fmt::format("cannot delete {} with --mode insert-only. Use dynamic or offline.",
                              io::in_quotes(name)));
    }
    const auto entry = live_.find(std::string(name));
    if (entry == live_.end()) {
      throw Error(fmt::format("cannot delete {}: no live site has that id.", io::in_quotes(name)));
    }
    if (const std::optional<SiteId> id = entry->second) {
      if (index_) index_->remove(*id);
      search_.remove_site(*id);
      sites_.erase(*id);
    }
    live_.erase(entry);
  }

  Run& run_;
  // A site that was left out has no SiteId, but is live all the same, so that it can be deleted.
  std::unordered_map<std::string, std::optional<SiteId>> live_;
  std::unordered_map<SiteId, io::NamedPoint> sites_;  // with views of the keys above
  SiteId next_id_ = 0;
  Search search_;
  std::optional<Index> index_;  // none in the offline mode
};

}  // namespace

void replay(Run& run) {
  run.enter(Phase::kIndex);
  Replay(run).play(run.options().tables[0]);
}

}  // namespace nearway::cli
