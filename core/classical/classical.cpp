#include "core/classical/classical.hpp"

namespace halfspace {

std::unique_ptr<Method> make_classical_method(const Problem& /*problem*/,
                                              const Operators& /*operators*/,
                                              const Settings& /*settings*/, State& /*state*/) {
  throw InputError("this build has no classical methods");
}

}  // namespace halfspace
