// Operators and sets that are given by a matrix, dense or sparse.
#include <halfspace/plugin.hpp>

HS_PLUGIN("matrices")
