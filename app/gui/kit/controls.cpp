#include "app/gui/kit/controls.hpp"

#include <QAction>
#include <QWidget>

namespace halfspace::gui {

void Controls::add(const QString& name) {
  if (!names_.contains(name)) {
    names_.append(name);
  }
}

void Controls::add(const QString& name, QObject* owner, std::function<void(bool)> show) {
  add(name);
  connect(this, &Controls::changed, owner,
          [this, name, show = std::move(show), shown = true]() mutable {
            if (shown != is_shown(name)) {
              shown = !shown;
              show(shown);
            }
          });
}

void Controls::add(const QString& name, QAction* action) {
  add(name, action, [action](bool shown) { action->setVisible(shown); });
}

void Controls::add(const QString& name, QWidget* widget) {
  add(name, widget, [widget](bool shown) { widget->setVisible(shown); });
}

void Controls::show_only(const QStringList& names) {
  listed_ = names;
  listed_are_shown_ = true;
  emit changed();
}

void Controls::hide_only(const QStringList& names) {
  listed_ = names;
  listed_are_shown_ = false;
  emit changed();
}

}  // namespace halfspace::gui
