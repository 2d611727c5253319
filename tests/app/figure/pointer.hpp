#pragma once

#include <QApplication>
#include <QTest>
#include <QWheelEvent>

// What a user does with a mouse.
namespace halfspace::figure {

inline void scroll(QWidget& widget, QPointF place, int notches) {
  QWheelEvent event(place, widget.mapToGlobal(place), {}, {0, 120 * notches}, Qt::NoButton,
                    Qt::NoModifier, Qt::NoScrollPhase, false);
  QApplication::sendEvent(&widget, &event);
}

inline void move_pointer(QWidget& widget, QPointF place, Qt::MouseButtons held = Qt::NoButton) {
  QMouseEvent event(QEvent::MouseMove, place, widget.mapToGlobal(place), Qt::NoButton, held,
                    Qt::NoModifier);
  QApplication::sendEvent(&widget, &event);
}

inline void drag(QWidget& widget, QPointF from, QPointF to, Qt::KeyboardModifiers keys = {}) {
  QTest::mousePress(&widget, Qt::LeftButton, keys, from.toPoint());
  move_pointer(widget, to, Qt::LeftButton);
  QTest::mouseRelease(&widget, Qt::LeftButton, keys, to.toPoint());
}

}  // namespace halfspace::figure
