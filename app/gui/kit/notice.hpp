#pragma once

#include <QFrame>

#include <cstdint>
#include <functional>

class QHBoxLayout;
class QLabel;
class QToolButton;

namespace halfspace::gui {

enum class Tone : std::uint8_t { note, good, warning, error };

// A tinted strip of plain text that says something without stopping the user. Hidden when empty.
class Notice : public QFrame {
 public:
  explicit Notice(const QString& name, bool closable = false);

  void say(Tone tone, const QString& text);
  // Adds a button to the present message; choosing it clears the message.
  void offer(const QString& label, std::function<void()> choice);
  void clear();
  void clear_error();  // leaves any other message
  // Runs `work`, and says why if it throws. Otherwise the notice is cleared.
  bool attempt(const std::function<void()>& work);

 private:
  void withdraw_offers();

  QToolButton* symbol_;
  QLabel* text_;
  QHBoxLayout* offers_;
};

}  // namespace halfspace::gui
