#include <fmt/core.h>

#include <limits>
#include <optional>
#include <unordered_map>

#include "cli/commands.h"
#include "cli/search.h"
#include "io/line_reader.h"
#include "io/operations.h"

namespace nearway::cli {
namespace {

class Replay {
 public:
  explicit Replay(Run& run)
      : run_(run), search_(run, [this](SiteId id) { return names_.at(id); }) {}

  void play(const std::string& path) {
    const bool stream = io::is_stream(path);
    // A client may wait for the header before it writes. A file may prove bad at its last row.
    if (stream) {
      search_.output().flush();
    } else {
      search_.output().hold();
    }
    run_.enter(Phase::kRead);
    io::OperationReader reader(path, run_.options().points);
    while (true) {
      run_.enter(Phase::kRead);
      const io::Operations rows = reader.read(stream ? 1 : std::numeric_limits<std::size_t>::max());
      if (rows.size() == 0) break;
      run_.enter(Phase::kSearch);
      apply(rows, reader.table());
      run_.enter(Phase::kWrite);
      if (stream) search_.output().flush();
    }
    search_.finish(reader.table().name(), reader.table().name());
  }

 private:
  void apply(const io::Operations& rows, const io::Table& table) {
    Progress progress = run_.progress("Replaying", rows.size());
    for (std::size_t first = 0, last = 0; first < rows.size(); first = last) {
      const io::Op op = rows.ops[first];
      while (last < rows.size() && rows.ops[last] == op) ++last;
      if (op == io::Op::kQuery) {
        search_.answer(rows, first, last, progress);
        continue;
      }
      for (std::size_t i = first; i < last; ++i) {
        try {
          op == io::Op::kInsert ? insert(rows.ids[i], rows.points[i]) : remove(rows.ids[i]);
        } catch (const Error& error) {
          throw Error(fmt::format("{}: {}", table.place(rows.positions[i]), error.what()));
        }
        progress.show(i);
      }
    }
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
    names_.emplace(next_id_++, entry->first);
    search_.insert({&point, 1});
  }

  void remove(std::string_view name) {
    const auto entry = live_.find(std::string(name));
    if (entry == live_.end()) {
      throw Error(fmt::format("cannot delete {}: no live site has that id.", io::in_quotes(name)));
    }
    if (const std::optional<SiteId> id = entry->second) {
      search_.remove(*id);
      names_.erase(*id);
    }
    live_.erase(entry);
  }

  Run& run_;
  // A site that was left out has no SiteId, but is live all the same, so that it can be deleted.
  std::unordered_map<std::string, std::optional<SiteId>> live_;
  std::unordered_map<SiteId, std::string_view> names_;  // views of the keys above
  SiteId next_id_ = 0;
  Search search_;
};

}  // namespace

void replay(Run& run) {
  run.enter(Phase::kIndex);
  Replay(run).play(run.options().tables[0]);
}

}  // namespace nearway::cli
