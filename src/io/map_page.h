// The layout that every map shares: the map on the left, and beside it the legend and credits.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "io/canvas.h"
#include "io/crs.h"

namespace nearway::io {

class MapPage {
 public:
  static constexpr double kSideWidth = 320;
  static constexpr Font kBody{.size = 13};
  static constexpr Font kHeading{.size = 14, .bold = true};

  /// Shows `whole`, or only the `used` part if that would be lost in it.
  MapPage(const Box& whole, const Box& used);

  [[nodiscard]] Canvas& canvas() { return canvas_; }

  /// Where the map goes on the page, and the part of the world that it shows.
  [[nodiscard]] const Box& frame() const { return frame_; }
  [[nodiscard]] const Box& view() const { return view_; }

  /// These fill the side column, from the top down.
  Box take(double height);
  void write(std::string_view text, const Font& font);
  void key(const Pen& pen, std::string_view text);
  void key(const Marker& marker, std::string_view text);
  /// Does nothing for a count of 0.
  void key(const Marker& marker, std::string_view text, std::size_t count);

  [[nodiscard]] std::string svg(std::string_view title, std::string_view projection,
                                std::string_view credit);

 private:
  /// Writes a line of the legend, and returns the centre of the space for its symbol.
  Point key_text(std::string_view text);

  Canvas canvas_;
  Box view_;
  Box frame_;
  Point side_;  ///< The top left of the free space in the side column.
};

}  // namespace nearway::io
