#include "io/text/bytes.h"

#include <fmt/format.h>
#include <unistd.h>
#include <zlib.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <new>
#include <system_error>
#include <utility>

#include "nearway/error.h"

namespace nearway::io {
namespace {

[[noreturn]] void fail_with_errno(const std::string& name) {
  throw Error(fmt::format("{}: {}.", name, std::generic_category().message(errno)));
}

/// Unpacks with zlib itself, since GDAL's /vsigzip/ cannot read a pipe.
class Gunzip {
 public:
  Gunzip(std::string start, Bytes rest, std::string name)
      : input_(std::move(start)), rest_(std::move(rest)), name_(std::move(name)) {
    constexpr int kWithGzipHeader = 16;
    if (inflateInit2(&stream_, MAX_WBITS + kWithGzipHeader) != Z_OK) throw std::bad_alloc();
    offer(input_.size());
  }
  Gunzip(const Gunzip&) = delete;
  Gunzip& operator=(const Gunzip&) = delete;
  ~Gunzip() { inflateEnd(&stream_); }

  std::size_t read(std::span<char> room) {
    stream_.next_out = reinterpret_cast<Bytef*>(room.data());
    stream_.avail_out = static_cast<uInt>(room.size());
    while (true) {
      unpack_some();
      if (const std::size_t count = room.size() - stream_.avail_out) {
        check_unpacked(name_, unpacked_ += count, packed_ - stream_.avail_in);
        return count;
      }
      if (stream_.avail_in > 0) continue;
      input_.resize(std::size_t{1} << 16);
      offer(rest_(input_));
      if (stream_.avail_in > 0) continue;
      if (!is_between_members_) fail("cut short");
      return 0;
    }
  }

 private:
  void offer(std::size_t count) {
    stream_.next_in = reinterpret_cast<Bytef*>(input_.data());
    stream_.avail_in = static_cast<uInt>(count);
    packed_ += count;
  }

  /// A file may be several joined, and padded with zeros.
  void unpack_some() {
    if (is_between_members_) {
      for (; stream_.avail_in > 0 && *stream_.next_in == 0; --stream_.avail_in) ++stream_.next_in;
      if (stream_.avail_in == 0) return;
      inflateReset(&stream_);
    }
    const int status = inflate(&stream_, Z_NO_FLUSH);
    is_between_members_ = status == Z_STREAM_END;
    if (status != Z_OK && status != Z_STREAM_END && status != Z_BUF_ERROR) fail("damaged");
  }

  [[noreturn]] void fail(std::string_view how) const {
    throw Error(fmt::format("{}: this gzip file is {}. Download or pack it again.", name_, how));
  }

  std::string input_;
  Bytes rest_;
  std::string name_;
  z_stream stream_{};
  std::uint64_t packed_ = 0;
  std::uint64_t unpacked_ = 0;
  bool is_between_members_ = false;
};

}  // namespace

bool is_stream(const std::string& path) {
  std::error_code ignored;
  return path == "-" || std::filesystem::is_other(path, ignored);
}

void check_exists(const std::string& path) {
  if (access(path.c_str(), F_OK) != 0) fail_with_errno(path);
}

Bytes open_bytes(const std::string& path, const std::string& name) {
  std::FILE* opened =
      path == "-" ? fdopen(dup(STDIN_FILENO), "rb") : std::fopen(path.c_str(), "rb");
  if (opened == nullptr) fail_with_errno(name);
  return [file = std::shared_ptr<std::FILE>(opened, std::fclose), name](std::span<char> room) {
    while (true) {
      // fread would wait for it all.
      const ssize_t count = read(fileno(file.get()), room.data(), room.size());
      if (count >= 0) return static_cast<std::size_t>(count);
      if (errno != EINTR) fail_with_errno(name);
    }
  };
}

std::string_view packing_of(std::string_view start) {
  using namespace std::string_view_literals;
  struct Mark {
    std::string_view packing;
    std::string_view bytes;
    std::size_t offset = 0;
  };
  constexpr std::array<Mark, 10> kMarks{{{"gzip", "\x1F\x8B"},
                                         {"zip", "PK\3\4"},
                                         {"zip", "PK\5\6"},
                                         {"bzip2", "1AY&SY", 4},
                                         {"xz", "\3757zXZ"},
                                         {"zstd", "\x28\xB5\x2F\xFD"},
                                         {"7-Zip", "7z\xBC\xAF"},
                                         {"RAR", "Rar!\x1A"},
                                         {"tar", "ustar\0"sv, 257},
                                         {"tar", "ustar  \0"sv, 257}}};
  for (const auto& [packing, bytes, offset] : kMarks) {
    if (start.size() > offset && start.substr(offset).starts_with(bytes)) return packing;
  }
  return {};
}

std::string_view packing_of_file(const std::string& path) {
  std::error_code ignored;
  if (path == "-" || !std::filesystem::is_regular_file(path, ignored)) return {};
  std::array<char, 512> start{};
  return packing_of({start.data(), open_bytes(path, path)(start)});
}

Bytes gunzipped(std::string start, Bytes rest, std::string name) {
  return [gunzip = std::make_shared<Gunzip>(std::move(start), std::move(rest), std::move(name))](
             std::span<char> room) { return gunzip->read(room); };
}

void check_unpacked(const std::string& name, std::uint64_t unpacked, std::uint64_t packed) {
  // Tables shrink some tens of times, and a file made to exhaust memory a thousand.
  constexpr std::uint64_t kAlwaysAllowed = std::uint64_t{64} << 20;
  constexpr std::uint64_t kRatio = 200;
  if (unpacked <= kAlwaysAllowed || unpacked / kRatio <= packed) return;
  throw Error(
      fmt::format("{}: it unpacks to more than {} MiB and {} times its size, which is the limit. "
                  "If you trust it, unpack it first.",
                  name, kAlwaysAllowed >> 20, kRatio));
}

}  // namespace nearway::io
