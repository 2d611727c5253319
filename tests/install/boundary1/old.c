/* Written against boundary 1, and never to be changed. Two types of a kind, two parameters and the
 * last field of each struct are used, so that any change of layout shows. */
#include <halfspace/plugin.h>
#include <stdlib.h>
#include <string.h>

/* (weight / 2) |u - centre|^2 */
typedef struct {
  double weight;
  const double* centre;
  size_t stride;
} spring;

static const char* pull(void* state, size_t first, size_t count, double step, const double* in,
                        double* out) {
  const spring* own = state;
  for (size_t j = 0; j < count; ++j) {
    const double centre = own->centre[(first + j) * own->stride];
    out[j] = centre + (in[j] - centre) / (1 + step * own->weight);
  }
  return NULL;
}

static const char* energy(void* state, size_t first, size_t count, const double* u, int relaxed,
                          double* out) {
  const spring* own = state;
  (void)relaxed;
  *out = 0;
  for (size_t j = 0; j < count; ++j) {
    const double stretch = u[j] - own->centre[(first + j) * own->stride];
    *out += own->weight * stretch * stretch / 2;
  }
  return NULL;
}

static const char* make_spring(const hs_argument* arguments, size_t size, hs_operator* out) {
  const spring made = {arguments[0].number, arguments[1].values, arguments[1].stride};
  (void)size;
  if (!(out->state = malloc(sizeof made))) {
    return "out of memory";
  }
  memcpy(out->state, &made, sizeof made);
  out->destroy = free;
  out->grain = 1;
  out->resolvent = pull;
  out->value = energy;
  return NULL;
}

/* Stands for the operator that it is given. */
static const char* make_alias(const hs_argument* arguments, size_t size, hs_operator* out) {
  const hs_nested_operator* nested = arguments[0].operators;
  const hs_operator* inner = nested->create(nested->context, size);
  if (!inner) {
    return "the inner operator failed";
  }
  *out = *inner;
  out->destroy = NULL;
  return NULL;
}

static const char* reverse(void* state, size_t first, size_t count, const double* in, double* out) {
  (void)state, (void)first;
  for (size_t j = 0; j < count; ++j) {
    out[j] = in[count - 1 - j];
  }
  return NULL;
}

static const char* make_reversal(const hs_argument* arguments, size_t rows, size_t columns,
                                 hs_map* out) {
  (void)rows, (void)columns;
  out->rows = out->columns = (size_t)arguments[0].number;
  out->apply = out->adjoint = reverse;
  return NULL;
}

static const char* take_turns(void* state, const hs_observation* seen, uint8_t* active) {
  (void)state;
  active[(size_t)seen->turn % seen->primal_blocks] = 1;
  active[seen->primal_blocks + (size_t)seen->turn % seen->dual_blocks] = 1;
  return seen->terms ? NULL : "the terms are missing";
}

static const char* make_turns(const hs_argument* arguments, size_t primal_blocks,
                              size_t dual_blocks, hs_schedule* out) {
  (void)arguments;
  out->wants_terms = 1;
  out->coverage = (int64_t)(primal_blocks > dual_blocks ? primal_blocks : dual_blocks);
  out->choose = take_turns;
  return NULL;
}

static const hs_parameter of_spring[] = {
    {"weight", "its stiffness", HS_NUMBER, HS_POSITIVE, "1", 0},
    {"centre", "its rest", HS_ENTRIES, 0, "0", 0}};
static const hs_parameter of_alias[] = {{"operator", "any", HS_OPERATOR, HS_FIXES_SIZE, 0, 0}};
static const hs_parameter of_reversal[] = {
    {"size", "of both ends", HS_INTEGER, HS_POSITIVE, "3", 0}};

static const hs_operator_type operators[] = {
    {{"old_spring", "Old", "A spring", of_spring, 2, 0}, make_spring, 0},
    {{"old_alias", "Old", "Another", of_alias, 1, "{ type = 'old_alias', operator = 'l1' }"},
     make_alias,
     0}};
static const hs_map_type map = {{"old_reversal", "Old", "Reverses", of_reversal, 1, 0},
                                make_reversal};
static const hs_schedule_type schedule = {{"old_turns", "Old", "In turn", 0, 0, 0}, make_turns};

const hs_plugin* halfspace_plugin(void) {
  static const hs_plugin plugin = {HS_ABI_VERSION, "old_c", operators, 2, &map, 1, &schedule, 1};
  return &plugin;
}
