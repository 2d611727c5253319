#include "app/figure/export/paper.hpp"

#include <QApplication>
#include <QBuffer>
#include <QPdfWriter>
#include <QRegularExpression>
#include <QSvgGenerator>
#include <fmt/format.h>

#include <array>
#include <clocale>

#include "core/base/error.hpp"

namespace halfspace::figure {
namespace {

constexpr double millimetres_per_inch = 25.4;
constexpr double most_image_pixels = 100e6;
constexpr double longest_image_side = 32000;

// Liberation Sans has the widths of Arial and Helvetica, one of which every reader has.
QFont paper_font() {
  QFont font;
  font.setFamilies({"Liberation Sans", "Arial", "Helvetica", "DejaVu Sans"});
  font.setHintingPreference(QFont::PreferNoHinting);
  font.setStyleStrategy(QFont::NoSubpixelAntialias);
  return font;
}

// Qt complains as it starts of a desktop session that is missing, which no figure needs.
void report_only_failure(QtMsgType type, const QMessageLogContext& /*context*/,
                         const QString& message) {
  if (type == QtFatalMsg) {
    fmt::print(stderr, "{}\n", message.toStdString());
  }
}

void paint_page(QPainter& painter, const Paper& paper, double scale, const Paint& paint) {
  painter.save();
  painter.scale(scale, scale);
  painter.fillRect(QRectF({}, paper.size), QColor(paper.style.theme.background));
  paint(painter);
  painter.restore();
}

// Qt gives the size in rounded pixels, names one font, and writes a group for each change of state.
std::string finished_svg(QString svg, const Paper& paper) {
  const QSizeF size = paper.millimetres();
  const QRegularExpressionMatch root =
      QRegularExpression("<svg width=\"[^\"]*\" height=\"[^\"]*\"").match(svg);
  svg.replace(root.capturedStart(), root.capturedLength(),
              QString("<svg width=\"%1mm\" height=\"%2mm\"").arg(size.width()).arg(size.height()));
  svg.remove(QRegularExpression("<g [^>]*>\\s*</g>\\s*"));
  svg.replace(QRegularExpression("font-family=\"[^\"]*\""),
              "font-family=\"Liberation Sans, Arial, Helvetica, sans-serif\"");
  return svg.toStdString();
}

}  // namespace

Drawing::Drawing() {
  if (QCoreApplication::instance() != nullptr) {
    return;
  }
  // Qt keeps these. A desktop's theme is kept out, since it would look for a display.
  static std::array<std::string, 5> words{"halfspace", "-platform", "offscreen", "-platformtheme",
                                          "generic"};
  static std::array<char*, words.size() + 1> arguments;
  static int count;
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  count = words.size();
  const std::string locale = std::setlocale(LC_ALL, nullptr);
  const QtMessageHandler handler = qInstallMessageHandler(report_only_failure);
  application_ = std::make_unique<QApplication>(count, arguments.data());
  qInstallMessageHandler(handler);
  std::setlocale(LC_ALL, locale.c_str());
}

Drawing::~Drawing() = default;

Paper::Paper(const Page& page)
    : style{.theme = page.theme(),
            .font = paper_font(),
            .em = em,
            .on_paper = true,
            .dashes = page.dashes,
            .column_width = em / 10,
            .pixel = em / 25},
      millimetres_per_unit(page.font_size / 72 * millimetres_per_inch / em),
      dpi(page.dpi),
      size(QSizeF(page.width, page.height.value_or(0)) / millimetres_per_unit) {}

QImage painted_image(const Paper& paper, const Paint& paint) {
  const double scale = paper.millimetres_per_unit / millimetres_per_inch * paper.dpi;
  const QSizeF pixels = paper.size * scale;
  if (pixels.width() * pixels.height() > most_image_pixels ||
      std::max(pixels.width(), pixels.height()) > longest_image_side) {
    throw InputError(
        fmt::format("an image of {:.0f} × {:.0f} pixels is too large; lower dpi, width or height "
                    "to stay within "
                    "{:.0f} million pixels and {:.0f} a side",
                    pixels.width(), pixels.height(), most_image_pixels / 1e6, longest_image_side));
  }
  QImage image(pixels.toSize(), QImage::Format_RGB32);
  if (image.isNull()) {
    throw RunError("there is not enough memory for the image; lower its dpi");
  }
  image.fill(QColor(paper.style.theme.background));
  QPainter painter(&image);
  paint_page(painter, paper, scale, paint);
  painter.end();
  image.setDotsPerMeterX(qRound(1000 * paper.dpi / millimetres_per_inch));
  image.setDotsPerMeterY(image.dotsPerMeterX());
  return image;
}

std::string painted_png(const Paper& paper, const Paint& paint) {
  QBuffer buffer;
  if (!painted_image(paper, paint).save(&buffer, "PNG")) {
    throw RunError("the image could not be encoded");
  }
  return buffer.data().toStdString();
}

std::string painted_svg(const Paper& paper, const Paint& paint) {
  QBuffer buffer;
  QSvgGenerator generator;
  generator.setOutputDevice(&buffer);
  generator.setResolution(96);
  generator.setSize(paper.size.toSize());
  generator.setViewBox(QRectF({}, paper.size));
  generator.setTitle("Figure");
  generator.setDescription("Drawn by Halfspace");
  QPainter painter(&generator);
  paint_page(painter, paper, 1, paint);
  painter.end();
  return finished_svg(QString::fromUtf8(buffer.data()), paper);
}

std::string painted_pdf(const Paper& paper, const Paint& paint, std::size_t pages) {
  QBuffer buffer;
  buffer.open(QIODevice::WriteOnly);
  QPdfWriter writer(&buffer);
  writer.setCreator("Halfspace");
  writer.setTitle(QString::fromStdString(paper.title));
  writer.setPageSize(
      QPageSize(paper.millimetres(), QPageSize::Millimeter, {}, QPageSize::ExactMatch));
  writer.setPageMargins({});
  QPainter painter(&writer);
  for (std::size_t page = 0; page < pages; ++page) {
    if (page > 0) {
      writer.newPage();
    }
    paint_page(painter, paper,
               paper.millimetres_per_unit / millimetres_per_inch * writer.resolution(), paint);
  }
  painter.end();
  return buffer.data().toStdString();
}

}  // namespace halfspace::figure
