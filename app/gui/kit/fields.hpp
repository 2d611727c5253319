#pragma once

#include <QComboBox>
#include <QLineEdit>
#include <QSpinBox>
#include <QWidget>

#include <functional>
#include <optional>

#include "core/base/fields.hpp"
#include "core/base/value.hpp"

class QCheckBox;
class QFormLayout;
class QScrollArea;
class QSlider;
class QToolButton;

// Widgets that show one value and report what the user makes of it. Showing reports nothing.
namespace halfspace::gui {

// Any value, typed as typed_value() reads it. Text that cannot be read arrives as a string, for
// the receiver to refuse by its own rules.
class ValueField : public QLineEdit {
 public:
  using Receiver = std::function<void(const std::optional<Value>&)>;  // empty: the field is blank

  ValueField(const QString& name, Receiver receive);
  // Null for a blank. Leaves alone what the user is in the middle of typing.
  void display(const Value* value);
};

// The numbers that a slider covers; others can still be typed.
struct SliderRange {
  double least = 0;
  double most = 1;
  int steps = 100;
  bool logarithmic = false;
};

// A slider beside a field that also takes a formula or a table.
class SliderField : public QWidget {
 public:
  SliderField(const QString& name, SliderRange range, const ValueField::Receiver& receive);
  void display(const Value& value);

 private:
  [[nodiscard]] Value value_at(int position) const;

  SliderRange range_;
  QSlider* slider_;
  ValueField* field_;
};

// A whole number.
class CountField : public QSpinBox {
 public:
  CountField(const QString& name, int least, int most, std::function<void(int)> receive);
  void display(std::int64_t count);

 protected:
  void wheelEvent(QWheelEvent* event) override;
};

// One of several names, each with a label.
class ChoiceField : public QComboBox {
 public:
  ChoiceField(const QString& name, std::function<void(const std::string&)> receive);
  void add_choice(std::string_view choice, const QString& label, const QString& tip = {});
  void add_heading(const QString& label);
  // A name that is not among the choices stands greyed in the box.
  void display(std::string_view choice);
};

[[nodiscard]] QCheckBox* flag_field(const QString& name, const QString& label,
                                    std::function<void(bool)> receive);
// A button that shows and triggers `action`.
[[nodiscard]] QToolButton* action_button(QAction* action);
// Widgets in a row; a null one is a gap that takes the spare width.
[[nodiscard]] QWidget* side_by_side(std::initializer_list<QWidget*> widgets);

// An empty form without margins, on `parent`.
QFormLayout* new_form(QWidget* parent);
// `label` and `tip` are plain text.
void add_row(QFormLayout* form, const QString& label, QWidget* field, const QString& tip);

// A heading that folds away what is under it.
[[nodiscard]] QWidget* folding_section(const QString& name, const QString& title, QWidget* body);
// `body` in a frameless area that scrolls up and down only.
[[nodiscard]] QScrollArea* scrolling(QWidget* body);

}  // namespace halfspace::gui
