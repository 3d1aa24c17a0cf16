#pragma once

#include <cstdio>
#include <exception>
#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace nearway::io {

/// The reader of standard output has gone, as `head` does. It needs no message.
class ClosedPipe : public std::exception {};

/// Standard output, or a file that appears whole or not at all: it is written as a draft beside
/// its place, and takes that place only in `commit`. The earlier file's sidecars go with it.
class Output {
 public:
  /// An empty path is standard output. Throws Error if the draft cannot be made.
  explicit Output(std::string path);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  [[nodiscard]] const std::string& path() const { return path_; }

  void write(std::string_view text);
  void flush();

  /// From now on nothing reaches standard output before `flush`, so a failure prints nothing.
  void hold() { held_ = path_.empty(); }

  /// Gives up the draft's name, for a library that must create the file itself.
  std::string release_draft();

  /// Puts all of the draft on the disk, after which `commit` has little left that could fail.
  void complete();
  void commit();

 private:
  [[noreturn]] void fail() const;
  void check_not_edited() const;
  void send(std::string_view text);

  std::string path_;
  std::filesystem::path target_;
  std::string draft_;
  std::string sidecar_;  ///< Where GDAL puts a CRS that a draft GeoTIFF cannot hold.
  std::string buffer_;
  /// What is held for standard output, once that is too much for memory.
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> spill_{nullptr, std::fclose};
  int descriptor_ = -1;
  bool held_ = false;
  bool is_complete_ = false;
};

/// Throws Error if an output is also an input or another output. Empty paths are ignored.
void check_no_overwrite(std::span<const std::string> inputs, std::span<const std::string> outputs);

/// For a program to call once: Ctrl-C removes the drafts, and a closed pipe throws ClosedPipe.
void handle_signals();

}  // namespace nearway::io
