#include "app/gui/kit/background.hpp"

#include <QCoreApplication>
#include <QThreadPool>

#include <utility>

namespace halfspace::gui {

void Background::abandon() {
  stop_.request_stop();
  done_ = nullptr;
  failed_ = nullptr;
}

void Background::launch(std::function<void(const std::stop_token&)> work,
                        std::function<void()> done, Failure failed) {
  abandon();
  stop_ = {};
  done_ = std::move(done);
  failed_ = std::move(failed);
  // Abandoned work may go on for a while, and must not hold up what replaces it.
  constexpr int least_threads = 8;
  QThreadPool& pool = *QThreadPool::globalInstance();
  pool.setMaxThreadCount(std::max(pool.maxThreadCount(), least_threads));
  pool.start([this, work = std::move(work), stop = stop_.get_token()] {
    std::exception_ptr error;
    try {
      work(stop);
    } catch (const std::exception&) {
      error = std::current_exception();
    }
    const auto deliver = [this, stop, error] {
      if (!stop.stop_requested()) {  // and so `this` is alive
        finish(error);
      }
    };
    if (!stop.stop_requested()) {
      QMetaObject::invokeMethod(QCoreApplication::instance(), deliver, Qt::QueuedConnection);
    }
  });
}

void Background::finish(const std::exception_ptr& error) {
  const auto done = std::exchange(done_, nullptr);
  const auto failed = std::exchange(failed_, nullptr);
  try {
    if (error) {
      std::rethrow_exception(error);
    }
    done();
  } catch (const std::exception& cause) {
    failed(cause);
  }
}

}  // namespace halfspace::gui
