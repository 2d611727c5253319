#pragma once

#include <QImage>
#include <QPainter>

#include <cstddef>
#include <functional>
#include <memory>
#include <string>

#include "app/figure/draw/style.hpp"
#include "app/figure/model/page.hpp"

class QApplication;

// Any drawing as PDF, SVG or an image, at its true size.
namespace halfspace::figure {

// While it lasts Qt can draw: it starts an application with no display where none is running.
class Drawing {
 public:
  Drawing();
  Drawing(const Drawing&) = delete;
  Drawing& operator=(const Drawing&) = delete;
  ~Drawing();

 private:
  std::unique_ptr<QApplication> application_;
};

// A page in the units of a drawing, in which the type is always `em` high.
struct Paper {
  static constexpr double em = 50;

  // Its height is the page's, or 0 until it is set.
  explicit Paper(const Page& page);

  [[nodiscard]] QSizeF millimetres() const { return size * millimetres_per_unit; }

  Style style;
  double millimetres_per_unit;
  int dpi;
  QSizeF size;
  std::string title;  // for a file's metadata
};

using Paint = std::function<void(QPainter&)>;

// InputError if it would have too many pixels.
[[nodiscard]] QImage painted_image(const Paper& paper, const Paint& paint);
[[nodiscard]] std::string painted_png(const Paper& paper, const Paint& paint);
[[nodiscard]] std::string painted_svg(const Paper& paper, const Paint& paint);
// `paint` is called once for each page.
[[nodiscard]] std::string painted_pdf(const Paper& paper, const Paint& paint,
                                      std::size_t pages = 1);

}  // namespace halfspace::figure
