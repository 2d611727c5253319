#pragma once

#include <QStringList>
#include <QVariant>

#include <optional>

#include "app/figure/geometry/geometry_view.hpp"
#include "app/gui/workbench/workbench.hpp"

namespace halfspace::gui {

// Fits the window to a class: presentation mode, and only the controls that a lesson needs.
class Audience {
 public:
  Audience(Workbench& workbench, figure::GeometryView& view);

  // Those, and what one needs to get about; none gives every control back.
  void show_only(std::optional<QStringList> controls);

 private:
  // What presenting replaces.
  struct Desk {
    double text_scale = 1;
    QVariant remembered_zoom;
    Qt::WindowStates state;
  };

  void set_presenting(bool on);
  void choose_controls();

  Workbench* workbench_;
  figure::GeometryView* view_;
  std::optional<QStringList> needed_;
  std::optional<Desk> desk_;
};

}  // namespace halfspace::gui
