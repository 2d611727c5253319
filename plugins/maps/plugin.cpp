// Linear maps that store no matrix.
#include <halfspace/plugin.hpp>

HS_PLUGIN("maps")
