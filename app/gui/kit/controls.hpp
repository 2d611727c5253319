#pragma once

#include <QObject>
#include <QStringList>

#include <functional>

class QAction;
class QWidget;

namespace halfspace::gui {

// The parts of the window, by name, so that a lesson can show only those that it needs.
class Controls : public QObject {
  Q_OBJECT

 public:
  // A part that decides for itself asks is_shown() and listens to changed().
  void add(const QString& name);
  // `show` is called whenever the answer for `name` changes, while `owner` lives.
  void add(const QString& name, QObject* owner, std::function<void(bool)> show);
  void add(const QString& name, QAction* action);
  void add(const QString& name, QWidget* widget);

  // Each replaces the last choice.
  void show_only(const QStringList& names);
  void hide_only(const QStringList& names);
  void show_all() { hide_only({}); }

  [[nodiscard]] bool is_shown(const QString& name) const {
    return listed_.contains(name) == listed_are_shown_;
  }
  [[nodiscard]] const QStringList& names() const { return names_; }

 signals:
  void changed();

 private:
  QStringList names_;
  QStringList listed_;
  bool listed_are_shown_ = false;
};

}  // namespace halfspace::gui
