// Values worked out by hand. They pin down what each type means, which the table, being a test of
// consistency, cannot.
#include <cmath>
#include <numbers>

#include "tests/plugins/cases/helpers.hpp"

namespace halfspace::test {
namespace {

struct ClosedForm {
  const char* fields;
  Vector in;
  double step;
  Vector out;
};

void expect_closed_forms(const std::vector<ClosedForm>& forms) {
  for (const ClosedForm& form : forms) {
    EXPECT_THAT(resolved(form.fields, form.in, form.step), near(form.out)) << form.fields;
  }
}

constexpr double e = std::numbers::e;
constexpr double ln2 = std::numbers::ln2;

TEST(KnownFaults, BallLeavesAnInteriorPoint) {
  EXPECT_EQ(resolved("type = 'ball', radius = 1", {0.3, 0.4}), (Vector{0.3, 0.4}));
}

TEST(KnownFaults, HuberSwitchesBranchAtDeltaTimesOnePlusStep) {
  EXPECT_THAT(resolved("type = 'huber', delta = 1", {1.5, 2, 2.5}), near({0.75, 1, 1.5}));
}

TEST(KnownFaults, EntropyDoesNotRoundToZero) {
  EXPECT_NEAR(resolved("type = 'entropy'", {-16.5146762933}, 0.42)[0], 8.380217e-18, 1e-24);
}

TEST(ClosedForms, Norms) {
  expect_closed_forms({
      {"type = 'zero'", {1, -2}, 3, {1, -2}},
      {"type = 'l1', weight = [1, 0, 2]", {3, -1, -0.5}, 0.5, {2.5, -1, 0}},
      {"type = 'l2', weight = 2", {3, 4}, 0.5, {2.4, 3.2}},
      {"type = 'linf'", {3, -2.5, 1}, 1.5, {2, -2, 1}},
      {"type = 'squared_l2', weight = 3", {4}, 1, {1}},
      {"type = 'group_l2', group_size = 2", {3, 4, 0.3, 0.4}, 1, {2.4, 3.2, 0, 0}},
      {"type = 'group_l2', group_sizes = [1, 2], group_weights = [2, 1]",
       {-3, 3, 4},
       1,
       {-1, 2.4, 3.2}},
      {"type = 'elastic_net', l1 = 1, l2 = 3", {5, 0.5}, 1, {1, 0}},
      {"type = 'nonnegative_l1'", {3, -3}, 1, {2, 0}},
      {"type = 'squared_l1'", {4, -1}, 0.5, {2, 0}},
      {"type = 'cubed_l2'", {0, 4}, 1, {0, 1}},
      {"type = 'sparse_group', group_size = 2, l1 = 1", {4, -5}, 1, {2.4, -3.2}},
      {"type = 'sorted_l1', levels = [3, 1, 0.5]", {4, -5, 0.2}, 1, {2.5, -2.5, 0}},
      {"type = 'total_variation'", {0, 0, 6, 1}, 1, {0.5, 0.5, 4, 2}},
      {"type = 'nuclear', shape = [2, 3]", {0, 3, 0, 0.5, 0, 0}, 1, {0, 2, 0, 0, 0, 0}},
      {"type = 'spectral', shape = [2, 2]", {2, 1, 1, 2}, 1, {1.5, 0.5, 0.5, 1.5}},
  });
}

TEST(ClosedForms, Losses) {
  expect_closed_forms({
      {"type = 'hinge', labels = [4, 2, 2]", {0.8, 1, -3}, 0.5, {1, 0.5, -3}},
      {"type = 'squared_hinge', labels = [1, -1]", {-2, -3}, 1, {0, -3}},
      {"type = 'logistic', labels = [1, 0]", {ln2 - 1, 1.5}, 3, {ln2, 0}},
      {"type = 'kl', counts = [4, 0]", {1, 0.5}, 1, {2, 0}},
      {"type = 'linear', vector = [1, -2]", {0, 0}, 2, {-2, 4}},
      {"type = 'quantile', level = 0.75", {2, -2, 0.5}, 1, {1.25, -1.75, 0}},
      {"type = 'positive_part'", {2, 0.5, -1}, 1, {1, 0, -1}},
      {"type = 'epsilon_insensitive', epsilon = 1", {0.5, -1.5, 4}, 1, {0.5, -1, 3}},
      {"type = 'radial_huber', delta = 1", {3, 4}, 1, {2.4, 3.2}},
      {"type = 'log_barrier'", {1}, 2, {2}},
      {"type = 'entropy'", {e + 2}, 2, {e}},
      {"type = 'exponential'", {1 + (2 * e)}, 2, {1}},
      {"type = 'log_sum_exp'", {ln2 + 2, 1}, 3, {ln2, 0}},
      {"type = 'power', exponent = [3, 1.5]", {14, -7}, 1, {2, -4}},
      {"type = 'max'", {3, 2.5, -9}, 1.5, {2, 2, -9}},
      {"type = 'sum_largest', count = 2", {9, 3, 3, 0}, 1, {8, 2.5, 2.5, 0}},
      {"type = 'least_squares', matrix = [[1, 1]], target = 3", {0, 0}, 1, {1, 1}},
      {"type = 'least_squares', matrix = [[1], [2]], target = [1, 2]", {7}, 1, {2}},
      {"type = 'quadratic', matrix = [[2, 2], [0, 2]], vector = [1, 0]", {6, 7}, 1, {1, 2}},
      {"type = 'log_det'", {1, 0, 0, -1}, 2, {2, 0, 0, 1}},
  });
}

TEST(ClosedForms, Sets) {
  expect_closed_forms({
      {"type = 'box', upper = [1, 2]", {5, -5}, 1, {1, -5}},
      {"type = 'point', at = [1, 2]", {5, -5}, 1, {1, 2}},
      {"type = 'linf_ball', radius = 2", {5, -1}, 1, {2, -1}},
      {"type = 'group_ball', group_size = 2", {3, 4, 0.3, 0.4}, 1, {0.6, 0.8, 0.3, 0.4}},
      {"type = 'l1_ball', radius = 2", {3, -2, 0.5}, 1, {1.5, -0.5, 0}},
      {"type = 'simplex', total = 2", {0, 1, -5}, 1, {0.5, 1.5, 0}},
      {"type = 'halfspace', normal = [3, 4], bound = 25", {6, 8}, 1, {3, 4}},
      {"type = 'hyperplane', normal = [3, 4], level = 25", {0, 0}, 1, {3, 4}},
      {"type = 'slab', normal = 1, lower = 2, upper = 4", {1, -1}, 1, {2, 0}},
      {"type = 'box_hyperplane', level = 2, lower = 0, upper = 1", {5, 0.2, 0}, 1, {1, 0.6, 0.4}},
      {"type = 'affine_set', matrix = [[1, 1], [2, 2]], rhs = [2, 4]", {3, 1}, 1, {2, 0}},
      {"type = 'range', matrix = [[1], [2]]", {5, 0}, 1, {1, 2}},
      {"type = 'graph', matrix = [[2]]", {5, 0}, 1, {1, 2}},
      {"type = 'polyhedron', matrix = [[1, 1], [1, -1]], upper = [2, 0]", {5, 1}, 1, {1, 1}},
      {"type = 'hankel', shape = [2, 3]", {1, 2, 3, 4, 5, 6}, 1, {1, 3, 4, 3, 4, 6}},
      {"type = 'isotonic'", {1, 5, 3, 1, 9}, 1, {1, 3, 3, 3, 9}},
      {"type = 'soc'", {1, 3, 4}, 1, {3, 1.8, 2.4}},
      {"type = 'rotated_soc'", {0, 1.5, 3}, 1, {1, 2, 2}},
      {"type = 'exp_cone'",
       {1 + e, 1, e - 1, -1, -1, 2, 1, -5, -1},
       1,
       {1, 1, e, -1, 0, 2, 0, 0, 0}},
      {"type = 'psd'", {1, 3, 1, 1}, 1, {1.5, 1.5, 1.5, 1.5}},
      {"type = 'nuclear_ball', shape = [2, 2], radius = 2", {3, 0, 0, -2}, 1, {1.5, 0, 0, -0.5}},
      {"type = 'spectral_ball', shape = [2, 2]", {0, 3, 0.5, 0}, 1, {0, 1, 0.5, 0}},
      {"type = 'dual_cone', set = 'isotonic'", {0, 2}, 1, {-1, 1}},
  });
}

TEST(ClosedForms, MonotoneOperatorsAndFormulas) {
  expect_closed_forms({
      {"type = 'affine', matrix = [[0, 1], [-1, 0]], vector = [1, 0]", {4, 1}, 1, {1, 2}},
      {"type = 'saddle', matrix = [[1, 2]]", {2, 3, -2}, 1, {1, 1, 1}},
      {"type = 'rotation'", {1, 2}, 2, {1, 0}},
      {"type = 'curve', points = [[-1, -1], [0, -1], [0, 1], [1, 2]]", {-5, 0.5, 7}, 1, {-4, 0, 3}},
      {"type = 'formula', function = '-u^2/(-2) + abs(u - 1)'", {2.5, 7, -5}, 1, {1, 3, -2}},
      {"type = 'formula', function = 'log(1 + exp(-u))'", {ln2 - 1, -2000}, 3, {ln2, -1997}},
      {"type = 'formula', function = '-log(u)', lower = 0", {1}, 2, {2}},
      {"type = 'formula', map = 'u^3', upper = 1.5", {-10, 10}, 1, {-2, 1.5}},
      {"type = 'formula_map', formulas = ['u1^3 + u2', '-u1'], upper = [inf, 1]",
       {11, 5},
       1,
       {2, 1}},
      {"type = 'variational_inequality', operator = 'rotation', lower = 0", {2, -5}, 1, {2, 0}},
  });
}

TEST(ClosedForms, Calculus) {
  expect_closed_forms({
      {"type = 'conjugate', operator = 'l1'", {3, -0.5}, 7, {1, -0.5}},
      {"type = 'inverse', operator = 'rotation'", {1, -2}, 2, {1, 0}},
      {"type = 'scaled', operator = 'nonnegative_l1', factor = -2", {-5, 1}, 1, {-3, 0}},
      {"type = 'translated', operator = 'l1', by = [2, 2]", {5, 1.5}, 1, {4, 2}},
      {"type = 'tilted', operator = 'nonnegative', vector = [1, -1]", {1, 1}, 2, {0, 3}},
      {"type = 'regularised', operator = 'l1', strength = 2, centre = 1", {5}, 1, {2}},
      {"type = 'envelope', operator = 'l1'", {1.5, 2.5}, 1, {0.75, 1.5}},
      {"type = 'distance', set = 'ball'", {3, 4}, 1, {2.4, 3.2}},
      {"type = 'squared_distance', set = 'ball'", {3, 4}, 1, {1.8, 2.4}},
      {"type = 'separable_sum', operators = ['l1', 'ball'], sizes = [1, 2]",
       {3, 3, 4},
       1,
       {2, 0.6, 0.8}},
      {"type = 'orthogonal', operator = 'l1', map = [[1, 1]]", {5, 1}, 1, {4, 0}},
      {"type = 'smooth_loss', operator = 'squared_l2', matrix = [[1, 1]], target = 3",
       {0, 0},
       1,
       {1, 1}},
  });
}

TEST(Extremes, ProjectionsSurviveNumbersWhoseSquaresOverflow) {
  expect_closed_forms({
      {"type = 'ball'", {3e300, 4e300}, 1, {0.6, 0.8}},
      {"type = 'group_ball', group_size = 2", {3e300, 4e300, 0, 0}, 1, {0.6, 0.8, 0, 0}},
      {"type = 'simplex'", {1e300, 1e300, -1e300}, 1, {0.5, 0.5, 0}},
      {"type = 'l1_ball'", {-1e300, 1}, 1, {-1, 0}},
      {"type = 'kl', counts = 1", {-1e300}, 1, {0}},
      {"type = 'psd'", {-1e300, 0, 0, -1e300}, 1, {0, 0, 0, 0}},
  });
}

}  // namespace
}  // namespace halfspace::test
