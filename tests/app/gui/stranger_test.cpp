// A scenario's text is only text: no markup in it becomes an image or a link.
#include <QAbstractItemView>
#include <QAction>
#include <QLabel>
#include <QTabWidget>
#include <QTextBlock>
#include <QTextDocument>

#include "tests/app/gui/window_test.hpp"

namespace halfspace::gui {
namespace {

// Each @ stands for markup.
constexpr const char* marked_scenario = R"(format = 1
title = "@"
description = "@"
data.d = { generator = "regression", rows = 8, columns = 2 }
primal = [{ name = "w@", operator = "l1" }]
dual = [{ name = "fit@", operator = "squared_l2", shift = "d.y", maps = { "w@" = "d.X" } }]
figure = { title = "@" }
view = { title = "@", labels = ["@", "b"] }

[[strategy]]
name = "@"
method = "fejer"
schedule = { type = "table", rows = [["w@"]] }
edit = [{ at = 2, lag = { type = "constant", value = { "w@" = 1 } } }]

[lesson]

[[lesson.step]]
title = "@"
text = "@ **@** $@$ ![mark](mark.png)."
)";

class Stranger : public WindowTest {
 protected:
  // As Qt would show it in a label or a tooltip.
  void inspect(const QString& text, Qt::TextFormat format = Qt::AutoText) {
    marked_ += text.contains("mark.png") ? 1 : 0;
    if (format == Qt::PlainText || (format == Qt::AutoText && !Qt::mightBeRichText(text))) {
      return;
    }
    QTextDocument shown;
    format == Qt::MarkdownText ? shown.setMarkdown(text) : shown.setHtml(text);
    for (const QTextFormat& part : shown.allFormats()) {
      EXPECT_FALSE(part.isImageFormat() || part.toCharFormat().isAnchor()) << text.toStdString();
    }
  }

  void inspect(const QAbstractItemModel& model) {
    for (int row = 0; row < model.rowCount(); ++row) {
      inspect(model.headerData(row, Qt::Vertical, Qt::ToolTipRole).toString());
      for (int column = 0; model.hasIndex(row, column); ++column) {
        inspect(model.index(row, column).data(Qt::ToolTipRole).toString());
      }
    }
  }

  void inspect_window() {
    for (QWidget* widget : window->findChildren<QWidget*>()) {
      inspect(widget->toolTip());
      for (const QAction* action : widget->actions()) {
        inspect(action->toolTip());
      }
      if (const auto* label = qobject_cast<QLabel*>(widget)) {
        inspect(label->text(), label->textFormat());
      } else if (const auto* view = qobject_cast<QAbstractItemView*>(widget);
                 view != nullptr && view->model() != nullptr) {
        inspect(*view->model());
      }
    }
  }

  [[nodiscard]] int marked() const { return marked_; }

 private:
  int marked_ = 0;
};

TEST_F(Stranger, MarkupInAScenarioStaysText) {
  const QString markup = "<img src='mark.png'><a href='mark.png'>x</a>";
  open(folder.write("marked.toml", QString(marked_scenario).replace('@', markup).toStdString()));
  wait_until([&] {
    trigger("step");
    return document().result().position.iterations > 3;
  });
  inspect_window();
  window->controls().show_all();
  trigger("description");
  for (QAbstractButton* button : window->findChildren<QAbstractButton*>()) {
    if (button->property("role") == "section" && !button->isChecked()) {
      button->click();
    }
  }
  auto& views = find<QTabWidget>("views");
  for (int index = 0; index < views.count(); ++index) {
    views.setCurrentIndex(index);
    settle();
    inspect_window();
  }
  show("ranking");
  trigger("export");
  inspect_window();
  window->storage().open(
      folder.write("bad.toml", "format = 1\n\"" + markup.toStdString() + "\" = 1"));
  wait_until([&] { return message().contains("bad.toml"); });
  inspect_window();
  EXPECT_GT(marked(), 20);
}

}  // namespace
}  // namespace halfspace::gui
