#include "app/gui/teach/teach.hpp"

#include "app/gui/teach/geometry_page.hpp"
#include "app/gui/teach/lesson_panel.hpp"
#include "app/gui/teach/lesson_shelf.hpp"

namespace halfspace::gui {

void add_teaching(Workbench& workbench) {
  auto& geometry = workbench.keep<Geometry>(workbench.document());
  figure::GeometryView* view = add_geometry_page(workbench, geometry);
  auto& audience = workbench.keep<Audience>(workbench, *view);
  add_lesson_menu(workbench);
  add_lesson_panel(workbench, workbench.keep<Course>(workbench, geometry, audience));
}

}  // namespace halfspace::gui
