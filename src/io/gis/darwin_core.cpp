#include "io/gis/darwin_core.h"

#include <cpl_minixml.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <utility>

#include "io/gis/gdal_support.h"
#include "io/text/records.h"
#include "nearway/error.h"
#include "parsing/numbers.h"

namespace nearway::io {
namespace {

/// A <core> or an <extension>.
struct Description {
  struct Field {
    std::optional<std::size_t> index;
    std::string fallback;  ///< The text for an empty cell, or for every row if there is no index.
  };

  Names entries;
  Names columns;
  std::vector<Field> fields;
  Dialect dialect;
  bool states_quote = false;
  StatedEncoding encoding;
  std::size_t header_lines = 0;
  std::size_t width = 0;
};

class DescribedTable final : public Table {
 public:
  DescribedTable(std::string name, Archive archive, Description description, Warn warn)
      : name_(std::move(name)),
        archive_(std::move(archive)),
        description_(std::move(description)),
        warn_(std::move(warn)) {}

  [[nodiscard]] const std::string& name() const override { return name_; }
  [[nodiscard]] const Names& columns() const override { return description_.columns; }

  /// Lines are counted on through all the files.
  [[nodiscard]] std::size_t position() const override {
    return records_ ? lines_before_.back() + records_->line() : 0;
  }
  [[nodiscard]] std::string place(std::size_t position) const override {
    std::size_t file = 0;
    while (file + 1 < lines_before_.size() && lines_before_[file + 1] < position) ++file;
    return fmt::format("{}, line {}", name_of_file(file), position - lines_before_.at(file));
  }

  bool next() override {
    while (true) {
      const auto line = records_ ? records_->next_line() : std::nullopt;
      if (!line) {
        if (lines_before_.size() == description_.entries.size()) return false;
        open_next_file();
      } else if (records_->line() <= description_.header_lines) {
        split(*line, description_.dialect, cells_, scratch_);
        width_ = std::max(width_, cells_.size());
      } else if (!trimmed(*line).empty()) {
        records_->read(*line, cells_);
        check_width();
        return true;
      }
    }
  }

  std::string_view text(std::size_t column) override {
    const auto& [index, fallback] = description_.fields[column];
    const std::string_view cell = index && *index < cells_.size() ? cells_[*index] : "";
    return cell.empty() ? std::string_view(fallback) : cell;
  }

  std::optional<double> number(std::size_t column, bool is_small) override {
    return read_alone(text(column), is_small);
  }

 private:
  [[nodiscard]] std::string name_of_file(std::size_t file) const {
    return archive_.name() + ":" + description_.entries[file];
  }

  void open_next_file() {
    const std::size_t file = lines_before_.size();
    lines_before_.push_back(position());
    records_.emplace(
        std::make_unique<LineReader>(name_of_file(file), archive_.open(description_.entries[file]),
                                     description_.encoding, warn_),
        description_.dialect);
    if (!description_.states_quote) records_->doubt_quotes(description_.width);
    width_ = 0;
  }

  /// A file may have columns that are not described, but a row with more than the rest is shifted.
  void check_width() {
    if (width_ == 0) width_ = cells_.size();
    width_ = std::max(width_, description_.width);
    for (std::size_t i = width_; i < cells_.size(); ++i) {
      if (cells_[i].empty()) continue;
      throw Error(fmt::format("{}: there are {} cells, but the file has {} columns.",
                              place(position()), cells_.size(), width_));
    }
  }

  std::string name_;
  Archive archive_;
  Description description_;
  Warn warn_;
  std::optional<Records> records_;
  std::vector<std::size_t> lines_before_;  ///< Each file that has been opened.
  std::size_t width_ = 0;
  Strings cells_;
  std::string scratch_;
};

std::vector<const CPLXMLNode*> elements(const CPLXMLNode* parent, std::string_view name) {
  std::vector<const CPLXMLNode*> found;
  for (const CPLXMLNode* node = parent == nullptr ? nullptr : parent->psChild; node != nullptr;
       node = node->psNext) {
    if (node->eType == CXT_Element && same_name(node->pszValue, name)) found.push_back(node);
  }
  return found;
}

std::optional<std::size_t> count_in(const CPLXMLNode* node, const char* attribute) {
  const std::string_view text = trimmed(CPLGetXMLValue(node, attribute, ""));
  if (text.empty()) return std::nullopt;
  if (same_name(text, "true") || same_name(text, "false")) return same_name(text, "true") ? 1 : 0;
  const double count = parse_number(text).value_or(-1);
  if (count < 0 || count >= limits::kColumns || count != std::floor(count))
    throw Error(fmt::format("{} cannot be {}", attribute, in_quotes(text)));
  return static_cast<std::size_t>(count);
}

/// '\0' for an empty attribute.
char character_in(const CPLXMLNode* node, const char* attribute, const char* fallback) {
  const std::string_view text = CPLGetXMLValue(node, attribute, fallback);
  if (text == "\\t") return '\t';
  if (text.size() > 1 || (text.size() == 1 && static_cast<unsigned char>(text[0]) > 127))
    throw Error(fmt::format("{} is {}, but must be one character", attribute, in_quotes(text)));
  return text.empty() ? '\0' : text[0];
}

void describe_text(const CPLXMLNode* node, Description& description) {
  description.dialect = {character_in(node, "fieldsTerminatedBy", ","),
                         character_in(node, "fieldsEnclosedBy", "\"")};
  // In a `Dialect`, a space would swallow empty cells.
  if (description.dialect.separator == '\0' || description.dialect.separator == ' ')
    throw Error("fieldsTerminatedBy is blank. Write \\t for a tab");
  // The standard's default is a quote, but many archives that name none have none.
  description.states_quote = CPLGetXMLValue(node, "fieldsEnclosedBy", nullptr) != nullptr;
  const std::string_view line_end = CPLGetXMLValue(node, "linesTerminatedBy", "");
  if (line_end.find_first_not_of("\\rn\r\n ") != std::string_view::npos)
    throw Error(fmt::format("linesTerminatedBy is {}, but must end a line", in_quotes(line_end)));
  description.encoding.by_archive = trimmed(CPLGetXMLValue(node, "encoding", ""));
  description.header_lines = count_in(node, "ignoreHeaderLines").value_or(0);
}

void describe_columns(const CPLXMLNode* node, Description& description) {
  const auto add = [&](const CPLXMLNode* field, std::string_view term) {
    const std::optional<std::size_t> index = count_in(field, "index");
    description.columns.push_back(guess_text(term.substr(term.find_last_of("/#:") + 1)).text);
    description.fields.push_back({index, guess_text(CPLGetXMLValue(field, "default", "")).text});
    if (index) description.width = std::max(description.width, *index + 1);
  };
  for (const CPLXMLNode* field : elements(node, "field"))
    add(field, trimmed(CPLGetXMLValue(field, "term", "")));
  for (const char* key : {"id", "coreid"}) {
    for (const CPLXMLNode* field : elements(node, key)) {
      if (!has_name(description.columns, key) && count_in(field, "index")) add(field, key);
    }
  }
}

Description describe(const CPLXMLNode* node, const std::filesystem::path& folder,
                     const std::string& encoding) {
  Description description;
  description.encoding.by_user = encoding;
  describe_text(node, description);
  describe_columns(node, description);
  for (const CPLXMLNode* files : elements(node, "files")) {
    for (const CPLXMLNode* location : elements(files, "location")) {
      std::string name = CPLGetXMLValue(location, "", "");
      name.erase(name.find_last_not_of(" \t\r\n") + 1);
      description.entries.push_back((folder / name).lexically_normal());
    }
  }
  if (description.entries.empty()) throw Error("a table has no <location>");
  return description;
}

std::string read_metafile(const Archive& archive, const std::string& entry) {
  LineReader lines(archive.name() + ":" + entry, archive.open(entry), StatedEncoding(), {});
  std::string text;
  while (const auto line = lines.next()) {
    text.append(*line).push_back('\n');
    if (text.size() > limits::kRowLength) {
      throw Error(fmt::format("{}: it is longer than {} bytes, which is the limit.", lines.name(),
                              with_commas(limits::kRowLength)));
    }
  }
  return text;
}

Part part_of(const Archive& archive, const Description& description) {
  const auto open = [&archive, description](const std::string& name, const Warn& warn) {
    // A location may also be an address, which is never followed.
    for (const std::string& entry : description.entries) {
      if (std::ranges::find(archive.entries(), entry) != archive.entries().end()) continue;
      throw Error(fmt::format("{}: meta.xml names {}, which is empty or not in the archive.",
                              archive.name(), in_quotes(entry)));
    }
    return std::make_unique<DescribedTable>(name, archive, description, warn);
  };
  return {description.entries[0], open, !find_coordinates(description.columns).empty()};
}

}  // namespace

Parts darwin_core_parts(const Archive& archive, const std::string& encoding) {
  Names metafiles = archive.entries();
  std::erase_if(metafiles, [](const std::filesystem::path& entry) {
    return !same_name(entry.filename().string(), "meta.xml");
  });
  if (metafiles.empty()) return {};
  if (metafiles.size() > 1) {
    throw Error(fmt::format("{}: {} each describe a data set. Pack the one that you mean alone.",
                            archive.name(), listed(metafiles)));
  }
  const std::string place = archive.name() + ":" + metafiles[0];
  const std::string text = read_metafile(archive, metafiles[0]);
  const gdal::Owner<CPLXMLNode*, CPLDestroyXMLNode> document(CPLParseXMLString(text.c_str()));
  if (!document) gdal::fail(place + ": this is not sound XML");
  CPLStripXMLNamespace(document.get(), nullptr, TRUE);
  const CPLXMLNode* root = CPLGetXMLNode(document.get(), "=archive");
  if (root == nullptr) return {};
  if (elements(root, "core").size() != 1) throw Error(place + ": there must be one <core>.");

  Parts parts;
  const std::filesystem::path folder = std::filesystem::path(metafiles[0]).parent_path();
  for (const char* kind : {"core", "extension"}) {
    for (const CPLXMLNode* node : elements(root, kind)) {
      parts.push_back(
          part_of(archive, about(place, [&] { return describe(node, folder, encoding); })));
      // An extension serves only if the core has no coordinates, as one of taxa has not.
      if (parts.size() > 1 && parts[0].is_likely) parts.back().is_likely = false;
    }
  }
  return parts;
}

}  // namespace nearway::io
