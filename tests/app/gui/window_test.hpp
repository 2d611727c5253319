#pragma once

#include <QAbstractButton>
#include <QWidget>

#include <functional>
#include <memory>
#include <stdexcept>

#include "app/gui/window/window.hpp"
#include "tests/support/support.hpp"

namespace halfspace::gui {

// A lasso with the blocks w, fit.1, …, fit.4, and the strategies "full" and "cyclic".
extern const std::string small_lasso;

// The real window, and the things that a user can do to it. Widgets and actions go by name.
class WindowTest : public testing::Test {
 protected:
  void SetUp() override;
  void TearDown() override;

  void new_window();
  // Returns once it is running.
  void open(const std::filesystem::path& file);
  // The scenario, written to a file, opened, paused and taken back to its start.
  void open_paused(const std::string& scenario = small_lasso);

  [[nodiscard]] Document& document() const { return window->document(); }
  [[nodiscard]] const Result& run(const std::string& name) const;
  [[nodiscard]] Value setting(const char* key) const;
  [[nodiscard]] QString message(const QString& notice = "notice") const;
  [[nodiscard]] std::filesystem::path file(const std::string& name) const {
    return folder.path() / name;
  }
  [[nodiscard]] std::string contents_of(const std::string& name) const;

  // Handles events until `holds`; throws after half a minute.
  static void wait_until(const std::function<bool()>& holds);
  static void settle();

  // Waits for a visible one.
  template <class Widget = QWidget>
  Widget& find(const QString& name = {}) const {
    Widget* found = nullptr;
    wait_until([&] {
      for (Widget* widget : window->findChildren<Widget*>(name)) {
        found = widget->isVisible() ? widget : found;
      }
      return found != nullptr;
    });
    return *found;
  }

  void trigger(const QString& action) const;
  void click(const QString& button) const;
  void type(const QString& field, const QString& text) const;
  void choose(const QString& box, const QString& choice) const;
  void show(const QString& view) const;
  void select(int strategy) const;
  // Answers the file dialog that is open with a file in the scratch folder. If `old` is given, the
  // file holds that, without the dialog's asking whether to replace it.
  void give_file(const std::string& name, const char* old = nullptr) const;
  // Presses Step, and waits for the selected run.
  void step(int times) const;
  void run_to_the_end() const;

  test::ScratchFolder folder;
  std::unique_ptr<Workbench> window;
};

}  // namespace halfspace::gui
