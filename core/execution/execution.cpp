#include "core/execution/execution.hpp"

#include "core/graph/scripted_source.hpp"

namespace halfspace {

std::unique_ptr<GraphSource> make_source(const Workspace& workspace, Iteration first) {
  if (const Value* execution = workspace.settings.written.find("execution")) {
    refuse(*execution, "this build has no asynchronous execution");
  }
  return make_scripted_source(workspace, first);
}

}  // namespace halfspace
