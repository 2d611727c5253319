/* The resolvent of u^2 / 2, until its sixth call brings the fault that `mode` names. */
#include <halfspace/plugin.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
  char mode;
  int calls;
} fickle;

static const char* resolvent(void* state, size_t first, size_t count, double step, const double* in,
                             double* out) {
  fickle* own = state;
  const int is_due = ++own->calls > 5;
  const double wrong = own->mode == 'n' ? NAN : 1e308;
  (void)first;
  for (size_t j = 0; j < count; ++j) {
    out[j] = is_due ? wrong : in[j] / (1 + step);
  }
  return is_due && own->mode == 'e' ? "a \"quoted\"\n\xFF message" : NULL;
}

static const char* create(const hs_argument* arguments, size_t size, hs_operator* out) {
  fickle* own = calloc(1, sizeof(fickle));
  (void)size;
  if (!own) {
    return "out of memory";
  }
  own->mode = arguments[0].texts[0][0];
  out->state = own;
  out->destroy = free;
  out->resolvent = resolvent;
  return NULL;
}

const hs_plugin* halfspace_plugin(void) {
  static const hs_parameter mode = {"mode", "the fault", HS_TEXT, 0, NULL, "nan|error|overflow"};
  static const hs_operator_type type = {{"fickle", "Tests", "Fails", &mode, 1, NULL}, create, NULL};
  static const hs_plugin plugin = {HS_ABI_VERSION, "fickle", &type, 1, NULL, 0, NULL, 0};
  return &plugin;
}
