// Functions of the eigenvalues or singular values of a matrix.
#include <halfspace/plugin.hpp>

HS_PLUGIN("spectral")
