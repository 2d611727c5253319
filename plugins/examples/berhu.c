/* An operator in plain C: the reverse Huber penalty, |u| up to delta and a parabola beyond.
 *   cc -shared -fPIC -I plugins/api plugins/examples/berhu.c -o berhu.so */
#include <halfspace/plugin.h>
#include <math.h>
#include <stdlib.h>

/* Arguments arrive in this order, already checked. */
static const hs_parameter parameters[] = {
    {"delta", "where it turns quadratic", HS_NUMBER, HS_POSITIVE, "1", NULL}};

/* out = J_{step A}(in). The arrays hold the entries from `first` on. */
static const char* resolvent(void* state, size_t first, size_t count, double step, const double* in,
                             double* out) {
  const double delta = *(const double*)state;
  (void)first;
  for (size_t j = 0; j < count; ++j) {
    const double shrunk = fabs(in[j]) > step ? in[j] - copysign(step, in[j]) : 0;
    out[j] = fabs(shrunk) <= delta ? shrunk : in[j] / (1 + step / delta);
  }
  return NULL;
}

/* Optional: with it, runs report an objective. */
static const char* value(void* state, size_t first, size_t count, const double* u, int relaxed,
                         double* out) {
  const double delta = *(const double*)state;
  (void)first, (void)relaxed;
  *out = 0;
  for (size_t j = 0; j < count; ++j) {
    *out += fabs(u[j]) <= delta ? fabs(u[j]) : (u[j] * u[j] + delta * delta) / (2 * delta);
  }
  return NULL;
}

static const char* create(const hs_argument* arguments, size_t size, hs_operator* out) {
  (void)size;
  out->state = malloc(sizeof(double));
  if (!out->state) {
    return "out of memory";
  }
  *(double*)out->state = arguments[0].number;
  out->destroy = free;
  out->grain = 1; /* it acts entry by entry, so a block can be split */
  out->resolvent = resolvent;
  out->value = value;
  return NULL;
}

static const hs_operator_type berhu = {
    {"berhu", "Norms", "Reverse Huber", parameters, 1, "{ type = 'berhu', delta = 2 }"}, create, 0};

const hs_plugin* halfspace_plugin(void) {
  static const hs_plugin plugin = {HS_ABI_VERSION, "berhu", &berhu, 1, NULL, 0, NULL, 0};
  return &plugin;
}
