#pragma once

#include <QWidget>

#include <functional>
#include <vector>

#include "app/figure/model/page.hpp"

class QFormLayout;

namespace halfspace::gui {

// The size and look of an exported figure.
class PageForm : public QWidget {
 public:
  PageForm(const figure::Page& page, std::function<void()> changed);

  [[nodiscard]] const figure::Page& page() const { return page_; }
  [[nodiscard]] QFormLayout* form() const { return form_; }

 private:
  struct Number {
    const char* name;
    const char* label;
    const char* tip;
    const char* unit;  // empty for a count
    double least;      // 0 stands for "to fit"
    double most;
  };

  void add_presets();
  void add_number(const Number& number, std::function<double()> get,
                  std::function<void(double)> set);
  void add_flag(const QString& name, const QString& label, const QString& text, bool& flag);
  void update_page();

  figure::Page page_;
  std::function<void()> changed_;
  QFormLayout* form_;
  std::vector<std::function<void()>> displays_;
};

}  // namespace halfspace::gui
