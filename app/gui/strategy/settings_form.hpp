#pragma once

#include <QWidget>

#include <functional>
#include <optional>
#include <vector>

#include "app/gui/kit/fields.hpp"
#include "app/gui/workbench/workbench.hpp"
#include "core/control/settings.hpp"

namespace halfspace::gui {

// Rows that show the selected strategy's settings and change them. A row appears only where it
// applies, and while its control is shown.
class SettingsForm : public QWidget {
 public:
  using Test = std::function<bool(const Settings&)>;
  using Display = std::function<void(const Settings&)>;

  struct Row {
    QString control;
    QString label;
    QString tip;
    Test applies = [](const Settings& settings) { return is_projective(settings.method); };
  };

  explicit SettingsForm(Workbench& workbench);

  void add(const Row& row, QWidget* field, Display display);
  // For the setting that the row's control names. A blank field gives `fallback`.
  void add_slider(const Row& row, SliderRange range, const Value& fallback);
  void add_flag(const Row& row, const QString& text, bool fallback);

  // A refusal is reported, and the fields go back to what is in force.
  void change(std::string_view key, const std::function<Value()>& value);
  [[nodiscard]] const Settings& settings() const { return *settings_; }
  [[nodiscard]] Workbench& workbench() const { return *workbench_; }

 private:
  struct Entry {
    Row row;
    Display display;
  };

  void refresh();
  void display();

  Workbench* workbench_;
  QFormLayout* form_;
  std::vector<Entry> entries_;
  std::optional<Settings> settings_;
};

// The forms of the settings panel.
[[nodiscard]] QWidget* main_settings(Workbench& workbench);
[[nodiscard]] QWidget* method_settings(Workbench& workbench);
[[nodiscard]] QWidget* resolvent_settings(Workbench& workbench);
void add_schedule_rows(SettingsForm& form);
void add_schedule_details(SettingsForm& form);
void add_lag_rows(SettingsForm& form);

}  // namespace halfspace::gui
