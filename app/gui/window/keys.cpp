#include <QApplication>
#include <QKeyEvent>
#include <QLineEdit>

#include <algorithm>

#include "app/gui/window/window.hpp"

namespace halfspace::gui {
namespace {

// A field keeps the focus after its value has been entered, and would go on taking keys such as
// Ctrl+Z and Ctrl+E for its own text.
class KeyReleaser : public QObject {
 public:
  explicit KeyReleaser(Workbench& workbench) : workbench_(&workbench) {
    connect(qApp, &QApplication::focusChanged, this, [this](QWidget* /*old*/, QWidget* widget) {
      if (widget != nullptr && widget->window() == workbench_) {
        widget->installEventFilter(this);
      }
    });
  }

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override {
    if (event->type() != QEvent::ShortcutOverride) {
      return false;
    }
    auto* field = qobject_cast<QLineEdit*>(watched);
    if (field == nullptr) {  // a spin box or a combo box has one inside
      field = watched->findChild<QLineEdit*>(QString(), Qt::FindDirectChildrenOnly);
    }
    const QKeySequence keys(static_cast<QKeyEvent*>(event)->keyCombination());
    const auto is_for = [&](const char* action) {
      return workbench_->action(action)->shortcuts().contains(keys);
    };
    return field != nullptr && (is_for("export") || is_for("fork") || is_for("duplicate") ||
                                (!field->isModified() && (is_for("undo") || is_for("redo"))));
  }

 private:
  Workbench* workbench_;
};

}  // namespace

void add_key_handling(Workbench& workbench) { workbench.keep<KeyReleaser>(workbench); }

}  // namespace halfspace::gui
