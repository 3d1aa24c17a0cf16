#include "io/maps/canvas.h"

#include <fmt/format.h>

#include <iterator>

namespace nearway::io {
namespace {

std::string escaped(std::string_view text) {
  std::string out;
  for (const char c : text) {
    if (c == '&' || c == '<' || c == '>') {
      out += fmt::format("&#{};", static_cast<int>(c));
    } else {
      out += static_cast<unsigned char>(c) < ' ' ? ' ' : c;  // XML has no control characters
    }
  }
  // Nor has it these two.
  for (const char* barred : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"}) {
    for (std::size_t at = 0; (at = out.find(barred, at)) != std::string::npos;)
      out.replace(at, 3, "\ufffd");
  }
  return out;
}

std::string attributes(std::string_view fill, const Pen& pen) {
  return fmt::format(
      R"(fill="{}" stroke="{}" stroke-width="{:g}"{})", fill, pen.colour, pen.width,
      pen.dashed ? fmt::format(R"( stroke-dasharray="{0:g} {0:g}")", 3 * pen.width) : "");
}

void append_path(std::string& out, const Line& line) {
  char command = 'M';
  for (const Point point : line) {
    fmt::format_to(std::back_inserter(out), "{}{:.1f},{:.1f}", command, point.x, point.y);
    command = ' ';
  }
}

std::string rectangle(const Box& box) {
  return fmt::format(R"(rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}")", box.min.x,
                     box.min.y, box.width(), box.height());
}

std::string element(Point p, const Marker& marker) {
  const double r = marker.radius;
  if (marker.form == Marker::Form::kCircle) {
    return fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.2g}"/>)", p.x, p.y, r);
  }
  if (marker.form == Marker::Form::kSquare)
    return fmt::format("<{}/>", rectangle(Box{p, p}.grown(r)));
  return fmt::format(
      R"(<path d="M{0:.1f},{1:.1f} {2:.1f},{3:.1f}M{0:.1f},{3:.1f} {2:.1f},{1:.1f}"/>)", p.x - r,
      p.y - r, p.x + r, p.y + r);
}

}  // namespace

double Font::width_of(std::string_view text) const {
  double ems = 0;
  for (const char c : text) {
    if ((c & 0xC0) == 0x80) continue;  // the rest of a character
    const bool narrow = std::string_view(" .,:;'()-fijlrtI").find(c) != std::string_view::npos;
    const bool wide = c == 'm' || c == 'w' || (c >= 'A' && c <= 'Z') || (c & 0x80) != 0;
    ems += narrow ? 0.3 : 0.57 + (wide ? 0.2 : 0);
  }
  return ems * size * (bold ? 1.08 : 1);
}

void Canvas::lines(std::span<const Line> lines, const Pen& pen) {
  body_ += "<g " + attributes("none", pen) + ">\n";
  for (const Line& line : lines) {
    body_ += "<path d=\"";
    append_path(body_, line);
    body_ += "\"/>\n";
  }
  body_ += "</g>\n";
}

void Canvas::area(std::span<const Line> rings, std::string_view fill, const Pen& outline) {
  body_ += "<path " + attributes(fill, outline) + R"( fill-rule="evenodd" d=")";
  for (const Line& ring : rings) {
    append_path(body_, ring);
    body_ += "Z\n";
  }
  body_ += "\"/>\n";
}

void Canvas::box(const Box& box, std::string_view fill, const Pen& outline) {
  body_ += fmt::format("<{} {}/>\n", rectangle(box), attributes(fill, outline));
}

void Canvas::boxes(std::span<const Box> boxes, std::string_view fill) {
  if (boxes.empty()) return;
  // The outline closes the seams that smoothing would leave between neighbours.
  body_ += "<path " + attributes(fill, {fill, 0.4}) + " d=\"";
  for (const Box& box : boxes) {
    fmt::format_to(std::back_inserter(body_), "M{:.1f},{:.1f}H{:.1f}V{:.1f}H{:.1f}z", box.min.x,
                   box.min.y, box.max.x, box.max.y, box.min.x);
  }
  body_ += "\"/>\n";
}

void Canvas::markers(std::span<const Point> points, const Marker& marker) {
  body_ += "<g " + attributes(marker.fill, marker.outline) + ">\n";
  for (const Point point : points) body_ += element(point, marker) + '\n';
  body_ += "</g>\n";
}

void Canvas::text(Point start, std::string_view text, const Font& font) {
  const auto draw = [&](const std::string& paint) {
    body_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" font-size=\"{:g}\"{} {}>{}</text>\n",
                         start.x, start.y, font.size, font.bold ? R"( font-weight="bold")" : "",
                         paint, escaped(text));
  };
  // Twice over, because not every editor honours paint-order.
  if (font.halo) draw(attributes("#fff", {"#fff", font.size / 4}) + R"( opacity="0.85")");
  draw(fmt::format(R"(fill="{}")", font.colour));
}

double Canvas::paragraph(Point top_left, double width, std::string_view text, const Font& font) {
  double top = top_left.y;
  while (!text.empty()) {
    std::size_t end = std::min(text.find(' '), text.size());
    while (end < text.size()) {
      const std::size_t longer = std::min(text.find(' ', end + 1), text.size());
      if (font.width_of(text.substr(0, longer)) > width) break;
      end = longer;
    }
    // A unit stays with its number.
    if (text.substr(end) == " km" || text.substr(end) == " m")
      end = std::min(text.rfind(' ', end - 1), end);
    this->text({top_left.x, top + font.size}, text.substr(0, end), font);
    text.remove_prefix(std::min(end + 1, text.size()));
    top += 1.35 * font.size;
  }
  return top;
}

void Canvas::begin_clip(const Box& box) {
  body_ +=
      fmt::format("<clipPath id=\"clip{0}\"><{1}/></clipPath>\n<g clip-path=\"url(#clip{0})\">\n",
                  ++clips_, rectangle(box));
}

void Canvas::end_clip() { body_ += "</g>\n"; }

void Canvas::begin_name(std::string_view name) {
  body_ += fmt::format("<g><title>{}</title>\n", escaped(name));
}

void Canvas::end_name() { body_ += "</g>\n"; }

std::string Canvas::svg(double width, double height, std::string_view title) const {
  return fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" )"
                     R"(viewBox="0 0 {0:.0f} {1:.0f}" font-family="Helvetica, Arial, sans-serif" )"
                     R"(stroke-linejoin="round">)"
                     "\n<title>{2}</title>\n"
                     R"(<rect width="100%" height="100%" fill="#fff"/>)"
                     "\n{3}</svg>\n",
                     width, height, escaped(title), body_);
}

}  // namespace nearway::io
