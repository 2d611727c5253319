#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>

namespace halfspace::gui {

// Slow work off the window's thread, one piece at a time. Starting again, or destroying this,
// abandons the earlier work: it is asked to stop, and nobody hears of its result.
class Background {
 public:
  using Failure = std::function<void(const std::exception&)>;

  Background() = default;
  Background(const Background&) = delete;
  Background& operator=(const Background&) = delete;
  ~Background() { abandon(); }

  // `work(stop_token)` must own all that it uses. `done` or `failed` runs on the window's thread.
  template <class Work, class Done>
  void start(Work work, Done done, Failure failed) {
    auto result = std::make_shared<std::optional<std::invoke_result_t<Work, std::stop_token>>>();
    launch([result, work = std::move(work)](const std::stop_token& stop) { *result = work(stop); },
           [result, done = std::move(done)] { done(std::move(**result)); }, std::move(failed));
  }

  void abandon();
  [[nodiscard]] bool is_busy() const { return done_ != nullptr; }

 private:
  void launch(std::function<void(const std::stop_token&)> work, std::function<void()> done,
              Failure failed);
  void finish(const std::exception_ptr& error);

  std::stop_source stop_;
  std::function<void()> done_;
  Failure failed_;
};

}  // namespace halfspace::gui
