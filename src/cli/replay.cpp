#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <unordered_map>
#include <vector>

#include "cli/commands.h"
#include "cli/placement.h"
#include "cli/search.h"
#include "io/operations.h"
#include "io/text/line_reader.h"
#include "nearway/offline_index.h"

namespace nearway::cli {
namespace {

/// Operations are read in blocks, so that memory follows the live sites and not the file.
constexpr std::size_t kSmallestBlock = std::size_t{1} << 16;

/// Reads the points ahead, for a domain that must see them all before it is built.
io::PointFile preview(const std::string& path, io::PointOptions options) {
  options.warn = {};
  io::OperationReader reader(path, options);
  io::PointFile file;
  while (true) {
    io::Operations rows = reader.read(kSmallestBlock);
    if (rows.size() == 0) break;
    std::erase_if(rows.points, [](Point point) { return !is_finite(point); });
    if (rows.points.empty()) continue;
    // The outermost are enough, also either side of the antimeridian.
    for (const auto key : {+[](Point p) { return p.x; }, +[](Point p) { return p.y; },
                           +[](Point p) { return std::fmod(p.x + 360, 360); }}) {
      const auto [least, most] = std::ranges::minmax_element(rows.points, {}, key);
      file.points.insert(file.points.end(), {*least, *most});
    }
  }
  file.source = reader.source();
  return file;
}

/// Later rows may hold anything, so kept columns are text.
io::PointSource as_text(io::PointSource source) {
  for (io::KeptColumn& column : source.kept) column.is_numeric = false;
  return source;
}

class Replay {
 public:
  /// If `reader` is empty, the table is opened only after the header is out.
  Replay(Run& run, std::optional<io::OperationReader>& reader)
      : run_(run),
        reader_(reader),
        search_(run, reader ? as_text(reader->source()) : io::PointSource(),
                reader ? as_text(reader->source()) : io::PointSource(),
                [this](SiteId id) { return sites_.at(id); }),
        outside_sites_(run.checker(), kSites),
        outside_queries_(run.checker(), kQueries) {
    const ReplayMode mode = run.options().mode;
    if (mode == ReplayMode::kOffline) return;
    index_.emplace(
        run.domain(), std::span<const Point>(),
        run.index_options(mode == ReplayMode::kDynamic ? Mode::kDynamic : Mode::kInsertOnly));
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
    if (!reader_) reader_.emplace(path, run_.options().points);
    while (true) {
      run_.enter(Phase::kRead);
      // The offline index starts each block afresh from the live sites, which the block must repay.
      io::Operations rows =
          reader_->read(converses ? 1 : std::max(kSmallestBlock, 2 * sites_.size()));
      if (rows.size() == 0) break;
      run_.enter(Phase::kSearch);
      place_rows(rows);
      apply(rows, reader_->table());
      run_.enter(Phase::kWrite);
      if (converses) search_.output().flush();
    }
    const std::string& name = reader_->table().name();
    std::ranges::for_each(reader_->warnings(), warn);
    conclude(run_, outside_sites_, name, reader_->source());
    conclude(run_, outside_queries_, name, reader_->source());
    search_.finish(name, name);
  }

 private:
  /// The offline index's answers to the queries of a block, in order.
  struct Foresight {
    Answers answers;
    std::vector<SiteId> ids;  ///< The replay's id for each of that index's.
    std::size_t next = 0;
  };

  void place_rows(io::Operations& rows) {
    snap(run_, rows);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (rows.ops[i] == io::Op::kDelete) continue;
      (rows.ops[i] == io::Op::kInsert ? outside_sites_ : outside_queries_)
          .add(rows.points[i], rows.placements[i], rows.ids[i]);
    }
  }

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
          if (op == io::Op::kInsert) insert(rows[i]);
          if (op == io::Op::kDelete) remove(rows.ids[i]);
        } catch (const Error& error) {
          throw Error(fmt::format("{}: {}", table.place(rows.positions[i]), error.what()));
        }
        if (op == io::Op::kQuery) report_next(foresight, rows[i]);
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
    std::unordered_map<std::string, std::size_t> positions;
    double now = 0;
    const auto add = [&](SiteId id, const io::Record& site) {
      positions[io::composed(site.id)] = sites.size();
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
        if (rows.is_inside(i)) add(next_id++, rows[i]);
      } else if (const auto entry = positions.extract(io::composed(rows.ids[i]))) {
        died[entry.mapped()] = now;
      }
    }
    foresight.answers = OfflineIndex(run_.domain(), sites, born, died,
                                     {!run_.options().no_shortcut, run_.options().threads})
                            .query(queries, times, search_.wanted(), run_.batch(progress));
    return foresight;
  }

  void report_next(Foresight& foresight, const io::Record& query) {
    const std::size_t i = foresight.next++;
    std::vector<Neighbor> found(foresight.answers[i].begin(), foresight.answers[i].end());
    for (Neighbor& neighbor : found) {
      neighbor.site = foresight.ids[static_cast<std::size_t>(neighbor.site)];
    }
    search_.report(query, found);
  }

  void insert(const io::Record& site) {
    const auto [entry, added] = live_.try_emplace(io::composed(site.id));
    if (!added) {
      throw Error(fmt::format("cannot insert {}: a live site has that id. Delete it first.",
                              in_quotes(site.id)));
    }
    if (!site.placement.is_inside) return;
    entry->second = {next_id_, std::string(site.id), std::string(site.kept)};
    sites_.emplace(next_id_++,
                   io::Record{entry->second.name, site.point, site.placement, entry->second.kept});
    search_.add_sites({&site.point, 1});
    if (index_) index_->insert(site.point);
  }

  void remove(std::string_view name) {
    if (run_.options().mode == ReplayMode::kInsertOnly) {
      throw Error(fmt::format("cannot delete {} with --mode insert-only. Use dynamic or offline.",
                              in_quotes(name)));
    }
    const auto entry = live_.find(io::composed(name));
    if (entry == live_.end()) {
      throw Error(fmt::format("cannot delete {}: no live site has that id.", in_quotes(name)));
    }
    if (const std::optional<SiteId> id = entry->second.id) {
      if (index_) index_->remove(*id);
      search_.remove_site(*id);
      sites_.erase(*id);
    }
    live_.erase(entry);
  }

  /// A site that was left out has no id, but is live all the same, so that it can be deleted.
  struct Live {
    std::optional<SiteId> id;
    std::string name;  ///< As it was written. Its key is `composed`.
    std::string kept;
  };

  Run& run_;
  std::optional<io::OperationReader>& reader_;
  std::unordered_map<std::string, Live> live_;
  std::unordered_map<SiteId, io::Record> sites_;  // with views of the above
  SiteId next_id_ = 0;
  Search search_;
  Outsiders outside_sites_;
  Outsiders outside_queries_;
  std::optional<Index> index_;  // none in the offline mode
};

}  // namespace

void replay(Run& run) {
  const Options& options = run.options();
  const std::string& path = options.tables[0];
  const bool is_stream = io::is_stream(path);
  if (is_stream && options.barrier && !options.has_extent()) {
    throw UsageError("with --barrier, operations from a pipe need an --extent that holds them.");
  }
  const io::PointFile seen =
      !is_stream && run.domain_needs_points() ? preview(path, options.points) : io::PointFile();
  run.build_domain({&seen});
  run.enter(Phase::kRead);
  std::optional<io::OperationReader> reader;
  if (!is_stream || !options.points.keep.empty()) reader.emplace(path, options.points);
  Replay(run, reader).play(path);
}

}  // namespace nearway::cli
