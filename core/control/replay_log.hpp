#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace halfspace {

class Archive;

// The text of a strategy's `log`. Every snapshot of a run copies it, so copies share all but the
// last few kilobytes. Each copy may be used on a thread of its own.
class ReplayLog {
 public:
  // A run stops logging at this length, which bounds its memory and keeps its saved file readable.
  static constexpr std::size_t longest = 64U << 20U;

  ReplayLog() = default;
  explicit ReplayLog(std::string_view text);

  [[nodiscard]] std::size_t size() const { return (whole_pieces() * piece_size) + tail_.size(); }
  [[nodiscard]] bool empty() const { return size() == 0; }
  [[nodiscard]] bool is_full() const { return size() >= longest; }
  [[nodiscard]] char operator[](std::size_t at) const;
  [[nodiscard]] std::string text() const;

  void append(std::string_view text);
  // Keeps the first `length` characters.
  void truncate(std::size_t length);
  void clear() { truncate(0); }

  void serialize(Archive& archive);
  bool operator==(const ReplayLog& other) const;

 private:
  static constexpr std::size_t piece_size = 1U << 16U;
  using Pieces = std::vector<std::shared_ptr<const std::string>>;

  [[nodiscard]] std::size_t whole_pieces() const { return pieces_ ? pieces_->size() : 0; }

  std::shared_ptr<const Pieces> pieces_;  // of piece_size each; null for none
  std::string tail_;                      // shorter than a piece
};

}  // namespace halfspace
