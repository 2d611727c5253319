#pragma once

#include <QPlainTextEdit>

namespace halfspace::gui {

// Plain text with TOML's colours, line numbers, and one line that can be marked as wrong.
class TomlEditor : public QPlainTextEdit {
 public:
  TomlEditor();

  // Keeps the cursor and the scrolling where they were.
  void display(const QString& text);
  // Lines count from 1; 0 takes the mark away. The cause is written after the line, if it fits.
  void mark(int line, const QString& cause = {});
  void go_to_mark();

 protected:
  void resizeEvent(QResizeEvent* event) override;
  void changeEvent(QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;

 private:
  class Gutter;

  void fit_gutter();
  [[nodiscard]] QTextBlock marked_block() const;

  Gutter* gutter_;
  QString cause_;
};

}  // namespace halfspace::gui
