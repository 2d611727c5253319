#include "app/gui/kit/icons.hpp"

#include <QApplication>
#include <QIconEngine>
#include <QPainter>
#include <QPalette>
#include <QPixmapCache>
#include <QSvgRenderer>

#include <map>

namespace halfspace::gui {
namespace {

class DrawnIcon : public QIconEngine {
 public:
  explicit DrawnIcon(QString elements) : elements_(std::move(elements)) {}

  void paint(QPainter* painter, const QRect& area, QIcon::Mode mode, QIcon::State state) override {
    painter->drawPixmap(area,
                        pixmap(area.size() * painter->device()->devicePixelRatio(), mode, state));
  }

  QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State /*state*/) override {
    const auto group = mode == QIcon::Disabled ? QPalette::Disabled : QPalette::Active;
    QString picture =
        "<svg viewBox='0 0 24 24' fill='none' stroke='currentColor' "
        "stroke-width='1.7' stroke-linecap='round' stroke-linejoin='round'>" +
        elements_ + "</svg>";
    picture.replace("currentColor", QApplication::palette().color(group, QPalette::Text).name());
    const QString key = QString("%1x%2").arg(size.width()).arg(size.height()) + picture;
    QPixmap drawn;
    if (!QPixmapCache::find(key, &drawn) && !size.isEmpty()) {
      drawn = QPixmap(size);
      drawn.fill(Qt::transparent);
      const int side = std::min(size.width(), size.height());
      QRectF square(0, 0, side, side);
      square.moveCenter(QRectF(drawn.rect()).center());
      QPainter painter(&drawn);
      QSvgRenderer(picture.toUtf8()).render(&painter, square);
      painter.end();
      QPixmapCache::insert(key, drawn);
    }
    return drawn;
  }

  [[nodiscard]] QIconEngine* clone() const override { return new DrawnIcon(elements_); }

 private:
  QString elements_;
};

QString stroked(const char* path) { return QString("<path d='%1'/>").arg(path); }
QString filled(const char* path) { return QString("<path fill='currentColor' d='%1'/>").arg(path); }
QString ring(double x, double y, double radius) {
  return QString("<circle cx='%1' cy='%2' r='%3'/>").arg(x).arg(y).arg(radius);
}

const std::map<QString, QString>& drawings() {
  static const std::map<QString, QString> all{
      {"run", filled("M7.5 5v14l11-7z")},
      {"pause", filled("M7 5.5h2.5v13H7zM14.5 5.5H17v13h-2.5z")},
      {"step", filled("M6 6v12l9-6z") + stroked("M18.5 5.5v13")},
      {"reset", stroked("M5.2 9a7.5 7.5 0 1 1-.4 5M4.5 4.5V9.2h4.7")},
      {"gallery", stroked("M4 4h6.5v6.5H4zM13.5 4H20v6.5h-6.5zM4 13.5h6.5V20H4z"
                          "M13.5 13.5H20V20h-6.5z")},
      {"open", stroked("M3.5 18.5v-13h5.5l2 2.5h7.5v3M3.5 18.5l3-7.5h15l-3 7.5z")},
      {"save", stroked("M4.5 4.5h12l3 3v12h-15zM8 4.5V9h7V4.5M8 19.5v-6h8v6")},
      {"export", stroked("M12 14.5V4M8 7.5L12 3.7l4 3.8M4.5 13v6.5h15V13")},
      {"undo", stroked("M8.5 5l-4 4 4 4M4.5 9h10a5 5 0 0 1 0 10H10")},
      {"redo", stroked("M15.5 5l4 4-4 4M19.5 9h-10a5 5 0 0 0 0 10H14")},
      {"add", stroked("M12 5v14M5 12h14")},
      {"duplicate", stroked("M9 9h11v11H9zM5.5 15H4V4h11v1.5")},
      {"fork", stroked("M3 12h5c5 0 4-6 10-6M8 12c5 0 4 6 10 6") + ring(19.5, 6, 1.6) +
                   ring(19.5, 18, 1.6)},
      {"delete", stroked("M4.5 7h15M9.5 7V4.5h5V7M6.5 7l1 12.5h9l1-12.5M10.3 11v5M13.7 11v5")},
      {"rename", stroked("M4.5 19.5l1-4.5L16 4.5 19.5 8 9 18.5zM13.5 7l3.5 3.5")},
      {"colour", stroked("M12 3.5c3 4 6 7 6 11a6 6 0 0 1-12 0c0-4 3-7 6-11z")},
      {"shown", stroked("M2.5 12c5-8.5 14-8.5 19 0-5 8.5-14 8.5-19 0z") + ring(12, 12, 2.6)},
      {"hidden", stroked("M3 10.5c5 6.5 13 6.5 18 0M6.5 14l-2 3M12 15.5V19M17.5 14l2 3")},
      {"close", stroked("M7 7l10 10M17 7L7 17")},
      {"folded", stroked("M10 7l5 5-5 5")},
      {"unfolded", stroked("M7 10l5 5 5-5")},
      {"fit", stroked("M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5")},
      {"plots", stroked("M4 4v16h16M7.5 7c2 6 5 8.5 12 9.5")},
      {"good", ring(12, 12, 8.5) + stroked("M8 12.3l2.8 2.8L16 9.3")},
      {"note", ring(12, 12, 8.5) + stroked("M12 11v5.5M12 7.7v.3")},
      {"warning", stroked("M12 4l9 15.5H3zM12 10v4.3M12 16.8v.2")},
      {"error", ring(12, 12, 8.5) + stroked("M12 7.5v5.5M12 16.2v.3")},
      {"plugin", stroked("M9 3.5V8M15 3.5V8M6.5 8h11v3.5a5.5 5.5 0 0 1-11 0zM12 17v3.5")},
      {"application",
       "<g stroke='none'><rect x='1' y='1' width='22' height='22' rx='4.5' fill='#17324d'/>"
       "<path d='M1 8l19 15H5.5A4.5 4.5 0 0 1 1 18.5z' fill='#3f93dd'/>"
       "<path d='M17 6.5l-6.2 8' stroke='#fff' stroke-width='1.4'/>"
       "<circle cx='17' cy='6.5' r='2' fill='#f0a830'/>"
       "<circle cx='10.2' cy='15.2' r='2' fill='#fff'/></g>"}};
  return all;
}

}  // namespace

QIcon icon(const QString& name) { return drawn_icon(drawings().at(name)); }

QIcon drawn_icon(const QString& elements) { return QIcon(new DrawnIcon(elements)); }

}  // namespace halfspace::gui
