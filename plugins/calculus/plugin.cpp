// Operators made from other operators.
#include <halfspace/plugin.hpp>

HS_PLUGIN("calculus")
