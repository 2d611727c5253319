// Convex sets whose projections need no linear algebra.
#include <halfspace/plugin.hpp>

HS_PLUGIN("sets")
