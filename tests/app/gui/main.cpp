#include <QApplication>
#include <QSettings>

#include "tests/app/gui/window_test.hpp"

int main(int count, char** words) {
  testing::InitGoogleTest(&count, words);
  const halfspace::test::ScratchFolder home;
  qputenv("XDG_CONFIG_HOME", home.path().c_str());
  qputenv("XDG_RUNTIME_DIR", home.path().c_str());
  qputenv("QT_QPA_PLATFORM", "offscreen");
  qputenv("QT_LOGGING_RULES", "default.warning=false");  // of what the offscreen platform lacks
  const QApplication application(count, words);
  QApplication::setOrganizationName("halfspace");
  QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
  return RUN_ALL_TESTS();
}
