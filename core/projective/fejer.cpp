#include "core/linear/vectors.hpp"
#include "core/projective/projection.hpp"

namespace halfspace {
namespace {

class Fejer final : public Projection {
 public:
  explicit Fejer(Vector& iterate) : iterate_(iterate) {}

  Move apply(const Cut& cut, double relaxation) override {
    const double theta = cut.theta(relaxation);
    if (theta > 0) {
      add_scaled(-theta, cut.direction, iterate_);
    }
    return {.length = relaxation * cut.distance(), .theta = theta};
  }

 private:
  Vector& iterate_;
};

}  // namespace

std::unique_ptr<Projection> make_fejer(const Workspace& workspace) {
  return std::make_unique<Fejer>(workspace.state.iterate);
}

}  // namespace halfspace
