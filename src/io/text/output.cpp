#include "io/text/output.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <system_error>
#include <utility>
#include <vector>

#include "io/text/sidecars.h"
#include "io/text/text.h"
#include "nearway/error.h"

namespace nearway::io {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kBufferSize = 1 << 16;
constexpr std::size_t kMostHeld = 1 << 22;

/// The names of the drafts, where a signal handler can read them.
std::array<std::atomic<const char*>, 8> drafts;

void replace_draft(const char* old_name, const char* new_name) {
  for (auto& slot : drafts) {
    const char* expected = old_name;
    if (slot.compare_exchange_strong(expected, new_name)) return;
  }
}

void remove_drafts_and_stop(int signal) {
  for (const auto& slot : drafts) {
    if (const char* name = slot.load()) unlink(name);
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

/// Follows links, so that a link to a file stays one.
fs::path resolved(const std::string& path) {
  std::error_code error;
  const fs::path result = fs::weakly_canonical(fs::absolute(path), error);
  return error ? fs::absolute(path) : result;
}

bool same_file(const std::string& a, const std::string& b) {
  std::error_code ignored;
  return !a.empty() && !b.empty() && (fs::equivalent(a, b, ignored) || resolved(a) == resolved(b));
}

fs::path hidden_beside(const fs::path& file, std::string_view kind) {
  return file.parent_path() / fmt::format(".{}-{}-{}", kind, getpid(), file.filename().c_str());
}

/// Renames files, and takes that back unless it is told to keep it.
class Renames {
 public:
  Renames() = default;
  Renames(const Renames&) = delete;
  Renames& operator=(const Renames&) = delete;
  ~Renames() {
    for (; !done_.empty(); done_.pop_back())
      std::rename(done_.back().second.c_str(), done_.back().first.c_str());
  }

  /// False if it fails, with the reason in `errno`.
  bool add(const fs::path& from, const fs::path& to) {
    if (std::rename(from.c_str(), to.c_str()) != 0) return false;
    done_.emplace_back(from, to);
    return true;
  }

  void keep() { done_.clear(); }

 private:
  std::vector<std::pair<fs::path, fs::path>> done_;
};

}  // namespace

Output::Output(std::string path) : path_(std::move(path)) {
  if (path_.empty()) {
    descriptor_ = STDOUT_FILENO;
    return;
  }
  target_ = resolved(path_);
  std::error_code ignored;
  const fs::file_status earlier = fs::status(target_, ignored);
  if (fs::exists(earlier) && !fs::is_regular_file(earlier)) {
    throw Error(path_ + ": this is not a plain file, so it cannot be replaced.");
  }
  if (fs::exists(earlier) && access(target_.c_str(), W_OK) != 0) fail();
  check_not_edited();
  // The draft keeps the extension, which GDAL's drivers go by.
  draft_ = hidden_beside(target_, "draft");
  // Listed first, since a signal may come as soon as the file is there.
  replace_draft(nullptr, draft_.c_str());
  descriptor_ = open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor_ < 0) {
    replace_draft(draft_.c_str(), nullptr);
    fail();
  }
  if (!has_extension(path_, {".tif", ".tiff"})) return;
  sidecar_ = draft_ + ".aux.xml";
  replace_draft(nullptr, sidecar_.c_str());
}

Output::~Output() {
  if (path_.empty()) return;
  if (descriptor_ >= 0) close(descriptor_);
  for (const std::string* name : {&draft_, &sidecar_}) {
    unlink(name->c_str());
    replace_draft(name->c_str(), nullptr);
  }
}

void Output::write(std::string_view text) {
  buffer_ += text;
  if (buffer_.size() < (held_ ? kMostHeld : kBufferSize)) return;
  if (!held_) return flush();
  if (!spill_) spill_.reset(std::tmpfile());
  if (!spill_ || std::fwrite(buffer_.data(), buffer_.size(), 1, spill_.get()) != 1) fail();
  buffer_.clear();
}

void Output::flush() {
  if (const auto spill = std::move(spill_)) {
    if (std::fseek(spill.get(), 0, SEEK_SET) != 0) fail();
    std::string block(kBufferSize, '\0');
    while (const std::size_t count = std::fread(block.data(), 1, block.size(), spill.get())) {
      send({block.data(), count});
    }
    if (std::ferror(spill.get()) != 0) fail();
  }
  send(buffer_);
  buffer_.clear();
}

void Output::send(std::string_view text) {
  for (std::string_view rest = text; !rest.empty();) {
    const ssize_t count = ::write(descriptor_, rest.data(), rest.size());
    if (count >= 0) {
      rest.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EPIPE) {
      throw ClosedPipe();
    } else if (errno != EINTR) {
      fail();
    }
  }
}

std::string Output::release_draft() {
  close(std::exchange(descriptor_, -1));
  unlink(draft_.c_str());
  return draft_;
}

void Output::complete() {
  flush();
  if (path_.empty() || is_complete_) return;
  if (descriptor_ < 0) descriptor_ = open(draft_.c_str(), O_WRONLY | O_CLOEXEC);
  // Some disks say that they are full only now.
  if (descriptor_ < 0 || (fsync(descriptor_) != 0 && errno != EINVAL)) fail();
  if (close(std::exchange(descriptor_, -1)) != 0) fail();
  check_not_edited();
  is_complete_ = true;
}

void Output::commit() {
  complete();
  if (path_.empty()) return;
  std::error_code ignored;
  if (const fs::file_status earlier = fs::status(target_, ignored); fs::exists(earlier)) {
    fs::permissions(draft_, earlier.permissions(), ignored);
  }
  // The earlier file's sidecars are only set aside, until the draft has taken its place. Those of
  // a link lie beside the link.
  Renames renames;
  std::vector<fs::path> stale;
  for (const fs::path& name : {target_, fs::path(path_)}) {
    for (const fs::path& sidecar : sidecars_of(name)) {
      if (!fs::exists(sidecar, ignored)) continue;  // Some disks take capitals for small letters.
      if (!renames.add(sidecar, stale.emplace_back(hidden_beside(sidecar, "stale")))) fail();
    }
  }
  if (fs::exists(sidecar_, ignored) && !renames.add(sidecar_, target_.string() + ".aux.xml"))
    fail();
  if (std::rename(draft_.c_str(), target_.c_str()) != 0) fail();
  renames.keep();
  for (const fs::path& file : stale) fs::remove(file, ignored);
}

void Output::check_not_edited() const {
  if (!is_being_edited(target_)) return;
  throw Error(path_ +
              ": another program has this open for editing, so it cannot be replaced. Close it "
              "there, or choose another name.");
}

void Output::fail() const {
  const std::string cause = std::generic_category().message(errno);
  throw Error(fmt::format("cannot write {}: {}.", path_.empty() ? "the results" : path_, cause));
}

void check_no_overwrite(std::span<const std::string> inputs, std::span<const std::string> outputs) {
  for (std::size_t i = 0; i < outputs.size(); ++i) {
    for (const std::string& input : inputs) {
      if (!same_file(outputs[i], input == "-" ? "/dev/stdin" : input)) continue;
      throw Error(outputs[i] + ": this is also an input. Choose another name for the output.");
    }
    for (const std::string& other : outputs.first(i)) {
      if (!same_file(outputs[i], other)) continue;
      throw Error(outputs[i] + ": two outputs have this name. Give each its own.");
    }
  }
}

void handle_signals() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size then fails as a full disk does
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // One that is ignored, as under nohup, stays so.
    if (std::signal(signal, remove_drafts_and_stop) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

}  // namespace nearway::io
