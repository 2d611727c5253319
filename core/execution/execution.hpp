#pragma once

#include <memory>

#include "core/graph/source.hpp"

namespace halfspace {

// The source of graph points that the setting `execution` asks for, from iteration `first` on.
[[nodiscard]] std::unique_ptr<GraphSource> make_source(const Workspace& workspace, Iteration first);

}  // namespace halfspace
