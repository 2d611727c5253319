#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace halfspace {

struct Place {
  std::string file;  // empty until a caller that knows it adds it
  int line = 0;      // 0 where there is none
};

// Bad input or usage: exit status 2. what() reads "file:line: cause".
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& cause) : InputError({}, cause) {}
  InputError(Place place, const std::string& cause);

  [[nodiscard]] const Place& place() const { return place_; }
  [[nodiscard]] const std::string& cause() const { return cause_; }

  // The same error seen from `subject`, which is written at `line`.
  [[nodiscard]] InputError within(const std::string& subject, int line) const;
  [[nodiscard]] InputError in_file(const std::string& file) const;

 private:
  Place place_;
  std::string cause_;
};

// A run or an output that went wrong on good input: exit status 1.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Runs `work`, putting `subject: ` before the cause of any InputError.
template <class Work>
decltype(auto) within(const std::string& subject, int line, Work&& work) {
  try {
    return std::forward<Work>(work)();
  } catch (const InputError& error) {
    throw error.within(subject, line);
  }
}

// Runs `work`, naming `file` in any InputError that names none.
template <class Work>
decltype(auto) in_file(const std::string& file, Work&& work) {
  try {
    return std::forward<Work>(work)();
  } catch (const InputError& error) {
    throw error.in_file(file);
  }
}

}  // namespace halfspace
