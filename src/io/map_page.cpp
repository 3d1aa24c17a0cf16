#include "io/map_page.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "io/text.h"

namespace nearway::io {
namespace {

constexpr double kMargin = 16;
constexpr double kMapWidth = 640;
constexpr double kMapHeight = 920;

}  // namespace

MapPage::MapPage(const Box& whole, const Box& used) {
  const bool zoom = used.longer_side() > 0 && used.longer_side() < whole.longer_side() / 3;
  view_ = zoom ? used.grown(used.longer_side() / 5) : whole.grown(whole.longer_side() / 40);
  const double scale = std::min(kMapWidth / view_.width(), kMapHeight / view_.height());
  frame_ = {{kMargin, kMargin},
            {kMargin + std::max(scale * view_.width(), kSideWidth),
             kMargin + std::max(scale * view_.height(), kSideWidth)}};
  side_ = {frame_.max.x + 1.5 * kMargin, kMargin};
}

Box MapPage::take(double height) {
  const Box space{side_, {side_.x + kSideWidth, side_.y + height}};
  side_.y += height;
  return space;
}

void MapPage::write(std::string_view text, const Font& font) {
  side_.y = canvas_.paragraph(side_, kSideWidth, text, font) + 4;
}

Point MapPage::key_text(std::string_view text) {
  const Point centre{side_.x + 13, side_.y + 0.65 * kBody.size};
  side_.y = canvas_.paragraph({side_.x + 36, side_.y}, kSideWidth - 36, text, kBody) + 5;
  return centre;
}

void MapPage::key(const Marker& marker, std::string_view text, std::size_t count) {
  if (count > 0) key(marker, fmt::format("{} ({})", text, with_commas(count)));
}

void MapPage::key(const Marker& marker, std::string_view text) {
  canvas_.markers(std::array{key_text(text)}, marker);
}

void MapPage::key(const Pen& pen, std::string_view text) {
  const Point p = key_text(text);
  canvas_.lines(std::array{Line{{p.x - 13, p.y}, {p.x + 13, p.y}}}, pen);
}

std::string MapPage::svg(std::string_view title, std::string_view projection,
                         std::string_view credit) {
  take(kMargin);
  const Font small{.size = 10.5, .colour = "#555"};
  if (!projection.empty()) write(fmt::format("Projection: {}.", projection), small);
  write(credit, small);
  return canvas_.svg(side_.x + kSideWidth + kMargin, std::max(frame_.max.y, side_.y) + kMargin,
                     title);
}

}  // namespace nearway::io
