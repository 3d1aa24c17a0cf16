#include "io/maps/map_page.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "geometry/point.h"
#include "io/text/text.h"

namespace nearway::io {
namespace {

constexpr double kMargin = 16;
constexpr double kMapWidth = 640;
constexpr double kMapHeight = 920;
constexpr double kGutter = 1.5 * kMargin;
constexpr double kBannerWidth = 3 * MapPage::kSideWidth + 2 * kGutter;

}  // namespace

MapPage::MapPage(const Box& view, bool is_world)
    : view_(view), is_banner_(is_world && view.width() > 1.7 * view.height()), top_(kMargin) {
  if (is_banner_) {
    const double height = std::max(kBannerWidth * view.height() / view.width(), kSideWidth / 2);
    frame_ = {{kMargin, kMargin}, {kMargin + kBannerWidth, kMargin + height}};
    top_ = frame_.max.y + kMargin;
    side_ = {kMargin, top_};
    return;
  }
  const double scale = std::min(kMapWidth / view_.width(), kMapHeight / view_.height());
  frame_ = {{kMargin, kMargin},
            {kMargin + std::max(scale * view_.width(), kSideWidth),
             kMargin + std::max(scale * view_.height(), kSideWidth)}};
  side_ = {frame_.max.x + kGutter, top_};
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
  // Long numbers, in a wide typeface, must not run off the page.
  const double width = kSideWidth - 36 - (is_banner_ ? kMargin : 0);
  side_.y = canvas_.paragraph({side_.x + 36, side_.y}, width, text, kBody) + 5;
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

void MapPage::next_column(double gap) {
  if (!is_banner_ || side_.x + 2 * kSideWidth > frame_.max.x) {
    take(gap);
    return;
  }
  bottom_ = std::max(bottom_, side_.y);
  side_ = {side_.x + kSideWidth + kGutter, top_};
}

std::vector<Box> MapPage::take_small_maps(std::size_t count) {
  constexpr double kGap = 8;
  constexpr double kCaption = 22;
  constexpr double kArea = 170 * 150;  // Of each, roughly.
  // They go on under the side column, so the legend must be no longer than the map.
  const double width = is_banner_ ? frame_.width() : frame_.width() + kGutter + kSideWidth;
  const double aspect = frame_.height() / frame_.width();
  const auto columns = static_cast<std::size_t>(std::round(width / std::sqrt(kArea / aspect)));
  const double across = (width + kGap) / static_cast<double>(columns);
  const Point size{across - kGap, (across - kGap) * aspect};
  std::vector<Box> frames;
  Point corner{kMargin, frame_.max.y + kGap + kCaption};
  for (std::size_t i = 0; i < count; ++i, corner.x += across) {
    if (i > 0 && i % columns == 0) corner = {kMargin, corner.y + size.y + kCaption};
    frames.push_back({corner, corner + size});
    bottom_ = frames.back().max.y;
  }
  if (is_banner_ && count > 0) side_.y = top_ = bottom_ + kMargin;
  return frames;
}

std::string MapPage::svg(std::string_view title, std::string_view projection,
                         std::string_view credit) {
  next_column(kMargin);
  const Font small{.size = 10.5, .colour = "#555"};
  if (!projection.empty()) write(fmt::format("Projection: {}.", projection), small);
  write(credit, small);
  return canvas_.svg(std::max(frame_.max.x, side_.x + kSideWidth) + kMargin,
                     std::max({frame_.max.y, bottom_, side_.y}) + kMargin, title);
}

}  // namespace nearway::io
