#include "app/figure/draw/lettering.hpp"

#include <QFontMetricsF>
#include <QHash>
#include <QTextLayout>

#include <cmath>

namespace halfspace::figure {
namespace {

QFont font_of(const Style& style, const TextStyle& text, double scale, bool slanted) {
  QFont font = style.font;
  font.setPixelSize(std::max(1, qRound(style.em * text.scale * scale)));
  font.setBold(text.bold);
  font.setItalic(slanted);
  return font;
}

// As TeX does: letters, but for Greek capitals.
bool slants(QChar character) {
  return character.isLetter() && (character.isLower() || character.unicode() < 0x80);
}

// Remembered, since shaping the same labels for every frame is slow.
double advance_of(const Lettering::Piece& piece) {
  constexpr qsizetype most_remembered = 4096;
  thread_local QHash<std::pair<std::size_t, QString>, double> known;
  const std::pair key(qHash(piece.font), piece.text);
  if (const auto found = known.constFind(key); found != known.cend()) {
    return *found;
  }
  if (known.size() >= most_remembered) {
    known.clear();
  }
  return known[key] = QFontMetricsF(piece.font).horizontalAdvance(piece.text);
}

double rise_of(Label::Level level) {
  if (level == Label::Level::base) {
    return 0;
  }
  return level == Label::Level::superscript ? 0.38 : -0.2;
}

}  // namespace

Lettering::Lettering(const Label& label, const Style& style, const TextStyle& text) {
  for (const Label::Run& run : label.runs()) {
    QString whole = QString::fromStdString(run.text);
    if (run.maths && !style.on_paper) {
      whole.replace(u'‖', "||");  // at screen sizes its two strokes blur into one blot
    }
    const double scale = run.level == Label::Level::base ? 1 : 0.76;
    for (qsizetype first = 0; first < whole.size();) {
      const bool slanted = run.maths && slants(whole[first]);
      qsizetype end = first + 1;
      while (end < whole.size() && slanted == (run.maths && slants(whole[end]))) {
        ++end;
      }
      const Piece& piece =
          pieces.emplace_back(Piece{.text = whole.mid(first, end - first),
                                    .font = font_of(style, text, scale, slanted),
                                    .x = width,
                                    .rise = rise_of(run.level) * style.em * text.scale});
      width += style.type_width * advance_of(piece);
      first = end;
    }
  }
}

std::vector<std::string> wrapped(const std::string& text, double room, const Style& style,
                                 const TextStyle& look) {
  const QString whole = QString::fromStdString(Label(text).plain());
  QTextLayout layout(whole, font_of(style, look, 1, false));
  QTextOption option;
  option.setWrapMode(QTextOption::WrapAtWordBoundaryOrAnywhere);
  layout.setTextOption(option);
  std::vector<std::string> lines;
  layout.beginLayout();
  for (QTextLine line = layout.createLine(); line.isValid() && !whole.isEmpty();
       line = layout.createLine()) {
    line.setLineWidth(std::max(room / style.type_width, style.em));
    lines.push_back(whole.mid(line.textStart(), line.textLength()).trimmed().toStdString());
  }
  layout.endLayout();
  return lines;
}

QString plain_tooltip(const std::string& text) {
  return "<qt>" + QString::fromStdString(text).toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

}  // namespace halfspace::figure
