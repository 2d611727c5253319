// Norms and losses that need no linear algebra.
#include <halfspace/plugin.hpp>

HS_PLUGIN("functions")
