#include "tests/plugins/cases/helpers.hpp"

namespace halfspace::test {
namespace {

TEST(Refusals, NameWhatIsWrongWithAnOperator) {
  const std::map<std::string, std::string> causes{
      {"type = 'hinge', labels = [1, 2, 3, 1]", "two values"},
      {"type = 'box', lower = 1, upper = [2, 2, 0, 2]", "lower exceeds upper"},
      {"type = 'box', weight = 2", "weight"},
      {"type = 'group_l2', group_size = 3", "does not divide"},
      {"type = 'group_l2'", "either group_size or group_sizes"},
      {"type = 'halfspace', normal = 0", "must not be zero"},
      {"type = 'box_hyperplane', level = 5, upper = 1", "empty"},
      {"type = 'exp_cone'", "multiple of 3"},
      {"type = 'nuclear', shape = [4]", "[rows, columns]"},
      {"type = 'psd', shape = [1, 4]", "[n, n]"},
      {"type = 'affine', matrix = [[1, 2, 3, 4]]", "square"},
      {"type = 'affine', matrix = [[1, 3, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]",
       "positive semidefinite"},
      {"type = 'affine_set', matrix = [[1, 1, 0, 0], [2, 2, 0, 0]], rhs = [1, 3]", "empty"},
      {"type = 'polyhedron', matrix = [[1, 1, 0, 0], [-1, -1, 0, 0]], upper = -1", "empty"},
      {"type = 'least_squares', matrix = [[1, 1, 0, 0]], target = [1, 2]", "target has 2 entries"},
      {"type = 'rotation', degrees = 91", "not monotone"},
      {"type = 'curve', points = [[0, 1], [1, 0]]", "not monotone"},
      {"type = 'formula', function = 'u^4 - u^2'", "not convex"},
      {"type = 'formula', function = 'sqrt(abs(u))'", "not convex"},
      {"type = 'formula', function = 'u > 1'", "not convex"},
      {"type = 'formula', function = '-log(u)'", "lower and upper"},
      {"type = 'formula', map = 'u + 2*sin(u)'", "not monotone"},
      {"type = 'formula', map = 'x + 1'", "cannot be read"},
      {"type = 'formula', map = '0,5*u'", "comma"},
      {"type = 'formula_map', formulas = ['u1 + 3*u2', 'u2', 'u3', 'u4']", "not monotone"},
      {"type = 'variational_inequality', operator = 'l1'", "single-valued"},
      {"type = 'distance', set = 'l1'", "must be a set"},
      {"type = 'dual_cone', set = 'ball'", "must be a cone"},
      {"type = 'orthogonal', operator = 'l1', map = { type = 'gradient' }", "equally long"},
      {"type = 'smooth_loss', operator = 'hinge', matrix = 1", "must be a smooth"},
      {"type = 'separable_sum', operators = ['l1', 'l2']", "give sizes"},
      {"type = 'translated', by = 1, operator = { type = 'box', lower = 1, upper = 0 }",
       "lower exceeds upper"},
  };
  for (const auto& entry : causes) {
    EXPECT_THAT(refusal([&] { operator_of(entry.first, 4); }), testing::HasSubstr(entry.second))
        << entry.first;
  }
}

TEST(Refusals, NameWhatIsWrongWithAMap) {
  const std::map<std::string, std::string> causes{
      {"type = 'gradient', shape = [1, 1, 2, 2]", "1 to 3"},
      {"type = 'select', indices = [4]", "from 0 to 3"},
      {"type = 'incidence', edges = [[0, 1.5]]", "whole numbers"},
      {"type = 'convolution', kernel = [[1, 2], [3, 4]]", "needs shape"},
      {"type = 'radon', shape = [2, 2]", "either views or degrees"},
      {"type = 'stack', maps = [1, [[1, 2]]]", "2 columns, but needs 4"},
  };
  for (const auto& entry : causes) {
    EXPECT_THAT(refusal([&] { (void)library_with().make_map(described(entry.first), 0, 4); }),
                testing::HasSubstr(entry.second))
        << entry.first;
  }
}

}  // namespace
}  // namespace halfspace::test
