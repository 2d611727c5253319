// How responsive the window is with eight long runs behind it.
//   window_benchmark [ITERATIONS]     a million by default; memory is read again at ten times that

#include <QApplication>
#include <QLineEdit>
#include <QTemporaryDir>
#include <QTest>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "app/figure/view/figure_view.hpp"
#include "app/gui/window/window.hpp"
#include "core/runtime/run.hpp"

namespace halfspace::gui {
namespace {

std::string eight_strategies() {
  std::string text = R"(format = 1
data.d = { generator = "regression", rows = 40, columns = 10, scale = 0.2 }
primal = [{ name = "w", operator = { type = "l1", weight = 0.1 } }]
dual = [{ name = "fit", operator = "l1", shift = "d.y", maps = { w = "d.X" }, split = 10 }]
stop = { tolerance = 0, iterations = 1e12 }
figure = { x = "iterations" }
)";
  for (const char* schedule : {"cyclic", "full", "random", "greedy"}) {
    for (const int lag : {0, 5}) {
      text += fmt::format(
          "[[strategy]]\nname = '{0}, lag {1}'\nmethod = 'fejer'\nschedule = '{0}'\nlag = {1}\n",
          schedule, lag);
    }
  }
  return text;
}

double resident_megabytes() {
  double total = 0;
  double resident = 0;
  std::ifstream("/proc/self/statm") >> total >> resident;
  return resident * static_cast<double>(sysconf(_SC_PAGESIZE)) / 1e6;
}

void wait_until(const std::function<bool()>& holds) {
  while (!holds()) {
    QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
  }
}

Iteration reached(const Document& document) {
  Iteration least = std::numeric_limits<Iteration>::max();
  for (const Result& run : document.results()) {
    least = std::min(least, run.position.iterations);
  }
  return least;
}

// Iterations a second of each run, when the runs are made one after another as the command line
// does.
double command_line_speed(const Document& document, Iteration iterations) {
  const auto start = Clock::now();
  for (const Strategy& strategy : document.scenario().strategies) {
    Run(document.problem(), strategy, document.scenario().stop, {.detailed = false})
        .advance({.iterations = iterations});
  }
  return static_cast<double>(iterations) / seconds_since(start);
}

double window_speed(const Document& document, Iteration goal) {
  const Iteration before = reached(document);
  const auto start = Clock::now();
  wait_until([&] { return reached(document) >= goal; });
  return static_cast<double>(reached(document) - before) / seconds_since(start);
}

void report_times(const char* what, int repeats, const char* target,
                  const std::function<void(int)>& work) {
  std::vector<double> times;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    QTest::qWait(20 + (repeat * 7 % 33));  // at every phase of the frame timer
    const auto start = Clock::now();
    work(repeat);
    times.push_back(1000 * seconds_since(start));
  }
  std::ranges::sort(times);
  fmt::print("{:<34}{:<44}{}\n", what,
             fmt::format("median {:.1f} ms, 95% within {:.1f} ms", times[times.size() / 2],
                         times[times.size() * 95 / 100]),
             target);
}

void draw_frame(Workbench& window) {
  emit window.document().advanced();
  QCoreApplication::sendPostedEvents(nullptr, QEvent::UpdateRequest);
}

// From the key press until the edit's mark has been painted.
void edit_lag(Workbench& window, int lag) {
  const auto& plot = *window.findChild<figure::FigureView*>("plots")->plots().front();
  const auto marks = [&] { return plot.panel().series.front().events.size(); };
  const std::size_t before = marks();
  auto* field = window.findChild<QLineEdit*>("lag");
  field->setText(QString::number(lag));
  field->setModified(true);
  QTest::keyClick(field, Qt::Key_Return);
  wait_until([&] { return marks() > before; });
  QCoreApplication::sendPostedEvents(nullptr, QEvent::UpdateRequest);
}

void measure(Iteration iterations) {
  const auto window = make_window(Catalogue::standard());
  window->resize(1366, 740);
  window->show();
  Document& document = window->document();
  document.start(load_contents(parse_scenario(eight_strategies(), "benchmark.toml"),
                               window->storage().catalogue()),
                 true);
  const double alone = command_line_speed(document, iterations);
  document.set_pace(flat_out);
  document.set_paused(false);
  wait_until([&] { return reached(document) >= iterations; });
  const double memory = resident_megabytes();
  const double watched = window_speed(document, 10 * iterations);

  fmt::print("{:<34}{:<44}{}\n", "Eight runs, 1366 x 740", "Measured", "Target");
  fmt::print("{:<34}{:<44}{}\n", "Speed against the command line",
             fmt::format("{:.0f}%", 100 * watched / alone), "90%");
  fmt::print("{:<34}{:<44}{}\n",
             fmt::format("Memory at {:.0e} and {:.0e}", static_cast<double>(iterations),
                         10.0 * static_cast<double>(iterations)),
             fmt::format("{:.0f} MB, {:.0f} MB", memory, resident_megabytes()), "flat");
  report_times("A frame", 100, "33 ms", [&](int) { draw_frame(*window); });
  report_times("An edit, until it is drawn", 40, "50 ms",
               [&](int repeat) { edit_lag(*window, 1 + (repeat % 3)); });
}

}  // namespace
}  // namespace halfspace::gui

int main(int count, char** words) {
  const QTemporaryDir home;
  qputenv("XDG_CONFIG_HOME", home.path().toLocal8Bit());
  qputenv("XDG_DATA_HOME", home.path().toLocal8Bit());
  if (qEnvironmentVariableIsEmpty("DISPLAY")) {
    qputenv("QT_QPA_PLATFORM", "offscreen");
  }
  const QApplication application(count, words);
  halfspace::gui::measure(count > 1 ? std::max(1000LL, std::atoll(words[1])) : 1'000'000);
}
