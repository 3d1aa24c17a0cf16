// The layout that every map shares: the map, and beside or below it the legend and credits.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "io/gis/crs.h"
#include "io/maps/canvas.h"

namespace nearway::io {

class MapPage {
 public:
  static constexpr double kSideWidth = 320;
  static constexpr Font kBody{.size = 13};
  static constexpr Font kHeading{.size = 14, .bold = true};

  /// A wide view of the world goes above three columns, and any other to the left of one.
  MapPage(const Box& view, bool is_world);

  [[nodiscard]] Canvas& canvas() { return canvas_; }

  /// Where the map goes on the page, and the part of the world that it shows.
  [[nodiscard]] const Box& frame() const { return frame_; }
  [[nodiscard]] const Box& view() const { return view_; }

  /// `take`, `write` and `key` fill the side column, from the top down.
  Box take(double height);
  void write(std::string_view text, const Font& font);
  void key(const Pen& pen, std::string_view text);
  void key(const Marker& marker, std::string_view text);
  /// Does nothing for a count of 0.
  void key(const Marker& marker, std::string_view text, std::size_t count);

  /// Goes on at the top of the next column. Without one, leaves a gap of that height.
  void next_column(double gap);

  /// Frames for so many small maps, in rows below the map, each with a line's room above it. Take
  /// them before anything is written.
  std::vector<Box> take_small_maps(std::size_t count);

  [[nodiscard]] std::string svg(std::string_view title, std::string_view projection,
                                std::string_view credit);

 private:
  /// Writes a line of the legend, and returns the centre of the space for its symbol.
  Point key_text(std::string_view text);

  Canvas canvas_;
  Box view_;
  Box frame_;
  bool is_banner_;
  double top_;         ///< Where each column starts.
  double bottom_ = 0;  ///< The lowest point of the earlier columns.
  Point side_;         ///< The top left of the free space in the side column.
};

}  // namespace nearway::io
