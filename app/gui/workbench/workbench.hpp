#pragma once

#include <QKeySequence>
#include <QMainWindow>

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "app/figure/model/panel.hpp"
#include "app/figure/view/plot_link.hpp"
#include "app/gui/document/document.hpp"
#include "app/gui/document/storage.hpp"
#include "app/gui/kit/controls.hpp"
#include "app/gui/kit/notice.hpp"

class QTabWidget;
class QVBoxLayout;

namespace halfspace::gui {

enum class Menu : std::uint8_t { file, edit, run, strategy, view, help };

struct Command {
  QString name;  // of the action, and of its control
  QString text;
  QIcon icon{};
  QKeySequence shortcut{};
  QString tip{};  // plain text
  bool needs_document = true;
};

// Something that the export dialog offers.
struct Exportable {
  QString name;
  std::function<figure::Figure()> figure;  // with no panels where there is nothing to show
};

// The main window: a document, and places for features to put their views, docks and commands.
// It has no feature of its own; window/features.cpp lists them. Every `name` below also names a
// control, which controls() can hide.
class Workbench : public QMainWindow {
  Q_OBJECT

 public:
  explicit Workbench(Catalogue catalogue);
  ~Workbench() override;

  [[nodiscard]] Document& document() { return document_; }
  [[nodiscard]] Storage& storage() { return storage_; }
  [[nodiscard]] Controls& controls() { return controls_; }
  [[nodiscard]] figure::PlotLink& plot_link() { return plot_link_; }
  // The strip above the views, for whatever the user must be told.
  [[nodiscard]] Notice& notice() { return *notice_; }
  // Another such strip, for what must outlast the next message.
  void add_notice(Notice* notice);
  // Runs `work`; if it throws, the notice says why.
  bool attempt(const std::function<void()>& work);

  // `act` runs under attempt().
  QAction* add_action(Menu menu, const Command& command, std::function<void()> act);
  [[nodiscard]] QAction* action(const QString& name) const;
  [[nodiscard]] QMenu* menu(Menu menu) const { return menus_[static_cast<std::size_t>(menu)]; }
  [[nodiscard]] QToolBar* toolbar() const { return toolbar_; }
  // On the toolbar, with its text beside its icon.
  QWidget* add_labelled_button(QAction* action);

  // A tab in the middle of the window.
  void add_view(const QString& name, const QString& title, QWidget* view);
  // Docks at the bottom share one row of tabs.
  QDockWidget* add_dock(const QString& name, const QString& title, QWidget* body,
                        Qt::DockWidgetArea area);
  // Brings a view or a dock to the front.
  void reveal(const QString& name);
  [[nodiscard]] QString current_view() const;
  // A folding section below the selected strategy's settings.
  QWidget* add_settings(const QString& name, const QString& title, QWidget* body);
  [[nodiscard]] QVBoxLayout* settings_sections() const { return settings_sections_; }

  void add_exportable(Exportable exportable) { exportables_.push_back(std::move(exportable)); }
  [[nodiscard]] const std::vector<Exportable>& exportables() const { return exportables_; }

  // Calls `refresh` whenever the document or its runs change while `widget` is visible, and when
  // it comes into view; never while the document is empty.
  void keep_fresh(QWidget* widget, std::function<void()> refresh);
  // The same for numbers, which follow the runs only as fast as they can be read.
  void keep_readable(QWidget* widget, std::function<void()> refresh);

  // Keeps `part` until the window closes. Parts go in reverse order, and before the document.
  template <class Part, class... Arguments>
  Part& keep(Arguments&&... arguments) {
    auto part = std::make_shared<Part>(std::forward<Arguments>(arguments)...);
    parts_.push_back(part);
    return *part;
  }

  // Closes without a question, for whoever answers close_requested().
  void close_now();

 signals:
  // Anyone may emit these. A file is a scenario or bare data; unsaved work is asked about first.
  void open_requested(const std::filesystem::path& file);
  // `name` is that of an exportable, or of one of its panels.
  void export_requested(const QString& name);
  // The user wants to close a window that has unsaved work.
  void close_requested();
  void closing();

 protected:
  void closeEvent(QCloseEvent* event) override;
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;

 private:
  Document document_;
  Storage storage_;
  Controls controls_;
  figure::PlotLink plot_link_;
  Notice* notice_;
  QTabWidget* views_;
  QToolBar* toolbar_;
  QVBoxLayout* settings_sections_;
  std::vector<QMenu*> menus_;
  std::vector<Exportable> exportables_;
  std::vector<std::shared_ptr<void>> parts_;
  bool may_close_ = false;
};

}  // namespace halfspace::gui
