#include <atomic>
#include <cstdlib>

#include "tests/core/solver/planted.hpp"

namespace {
std::atomic<std::size_t> allocations = 0;
}  // namespace

// Counts every allocation of this program, for the test that a step makes none.
void* operator new(std::size_t size) {
  ++allocations;
  void* memory = std::malloc(size);
  return memory != nullptr ? memory : throw std::bad_alloc();
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

namespace halfspace::test {
namespace {

using testing::DoubleNear;
using testing::Pointwise;

std::shared_ptr<const Problem> generated_lasso(int rows, int columns, double density) {
  return problem_from(fmt::format(R"(
    data.d = {{ generator = "regression", rows = {}, columns = {}, density = {} }}
    primal = [{{ name = "w", operator = "l1" }}]
    dual = [{{ name = "fit", operator = "squared_l2", shift = "d.y", maps.w = "d.X", split = 3 }}])",
                                  rows, columns, density));
}

TEST(Kernels, AgreeWithPlainLoops) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    const int rows = 3 + static_cast<int>(random.below(seed % 4 == 0 ? 400 : 20));
    const auto problem =
        generated_lasso(rows, 1 + static_cast<int>(random.below(40)), seed % 2 == 0 ? 0.15 : 1);
    Matrix matrix = *problem->couplings[0].map->matrix();
    if (seed % 5 == 0) {
      std::ranges::fill(matrix.values, 1.0);
    }
    const auto owner = matrix_map(std::make_shared<Matrix>(matrix));
    const LinearMap& map = *owner;
    const Range part{.first = seed % 3, .count = map.rows() - (seed % 3)};
    const auto noise = [&](std::size_t size) {
      Vector values(size);
      std::ranges::generate(values, [&] { return random.normal(); });
      return values;
    };
    const std::array x{noise(map.columns()), noise(map.columns())};
    const std::array v{noise(part.count), noise(part.count)};
    auto plain_lx = v;  // the kernels add to what is there
    auto plain_lv = x;
    map.matrix()->for_each([&](std::size_t row, std::size_t column, double entry) {
      for (std::size_t k = 0; k < 2 && row >= part.first; ++k) {
        plain_lx[k][row - part.first] += entry * x[k][column];
        plain_lv[k][column] += entry * v[k][row - part.first];
      }
    });
    std::array lx{v[0], v[1], v[0]};
    std::array lv{x[0], x[1], x[0]};
    map.add_products(part, x[0], x[1], lx[0], lx[1]);
    map.add_adjoints(part, v[0], v[1], lv[0], lv[1]);
    map.add_product(part, x[0], lx[2]);
    map.add_adjoint(part, v[0], lv[2]);
    for (std::size_t k = 0; k < 3; ++k) {
      EXPECT_THAT(lx[k], Pointwise(DoubleNear(1e-12), plain_lx[k % 2])) << seed;
      EXPECT_THAT(lv[k], Pointwise(DoubleNear(1e-12), plain_lv[k % 2])) << seed;
    }
  }
}

TEST(Kernels, OnePassGivesTheIteratesOfFourProductsOnAnyThreads) {
  for (const double density : {1.0, 0.1}) {
    const auto problem = generated_lasso(density < 1 ? 30'000 : 6000, 101, density);
    const auto iterate = [&](const std::string& settings, std::size_t threads) {
      Solver solver(problem, strategy_of(settings), {.threads = threads});
      advance(solver, 12);
      return solver.state().iterate;
    };
    // With no inner solver to use, "inexact" takes exact resolvents, but block by block.
    const std::string base = "accelerate = false, precondition = false";
    EXPECT_LT(distance(iterate(base, 1), iterate(base + R"(, evaluation = "inexact")", 1)), 1e-8);
    EXPECT_EQ(iterate(base, 1), iterate(base, 3));
    EXPECT_EQ(iterate("", 1), iterate("", 3));
  }
}

TEST(Kernels, AStepWithinAnEpochAllocatesNothing) {
  const auto problem = generated_lasso(30, 8, 1);
  for (const char* settings : {"", R"(method = "haugazeau", memory = 5)",
                               R"(method = "fejer", schedule = "greedy", lag = 4)",
                               R"(schedule = "shuffled", evaluation = "forward")"}) {
    Solver solver(problem, strategy_of(settings));
    advance(solver, 3);
    while (solver.iterations() < 60) {
      const bool begins_epoch = solver.record().restarted;
      const std::size_t before = allocations;
      const bool ends_epoch = solver.step().restarted;
      EXPECT_TRUE(begins_epoch || ends_epoch || allocations == before) << settings;
    }
  }
}

}  // namespace
}  // namespace halfspace::test
