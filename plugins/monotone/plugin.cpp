// Monotone operators given by an angle, a curve or formulas.
#include <halfspace/plugin.hpp>

HS_PLUGIN("monotone")
