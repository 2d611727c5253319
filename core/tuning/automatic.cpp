#include "core/projective/projection.hpp"

namespace halfspace {

std::unique_ptr<Projection> make_automatic(Workspace& workspace, const GraphSource& /*source*/) {
  return make_fejer(workspace);
}

}  // namespace halfspace
