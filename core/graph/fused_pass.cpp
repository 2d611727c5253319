#include "core/graph/fused_pass.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <exception>

#include "core/linear/vectors.hpp"

namespace halfspace {
namespace {

constexpr int steps_between_refreshes = 128;  // rounding gathers in L*v* meanwhile
constexpr std::size_t slab_cost = 131'072;    // enough work to be worth waking a thread
constexpr std::size_t most_slabs = 16;
constexpr std::size_t resolvent_cost = 4;  // of one row, counted in matrix entries

}  // namespace

bool FusedPass::suits(const Problem& problem) {
  return std::ranges::all_of(problem.couplings, [](const Coupling& coupling) {
    return coupling.map->matrix() != nullptr || coupling.map->scalar();
  });
}

FusedPass::FusedPass(const Workspace& workspace)
    : workspace_(workspace),
      evaluator_(workspace.problem, workspace.operators),
      steps_(workspace.problem.blocks.size()),
      steps_followed_(steps_between_refreshes) {
  const Problem& problem = workspace.problem;
  workspace.pulled.assign(problem.primal_size, 0);
  const std::size_t total = problem.product_cost() + (resolvent_cost * problem.dual().count) + 1;
  // Each slab has sums of its own, which must stay small beside its share of L.
  const std::size_t worthwhile = total / std::max(slab_cost, 32 * problem.primal_size);
  slabs_.assign(std::bit_floor(std::clamp<std::size_t>(worthwhile, 1, most_slabs)),
                {.pulled_point = workspace_.pulled, .pulled_step = workspace_.pulled});
  // Entries that stay in cache between their two uses, yet reach each column several times.
  const std::size_t chunk_cost = std::clamp<std::size_t>(6 * problem.primal_size, 16'384, 60'000);
  std::size_t done = 0;
  for (std::size_t block = problem.primal_blocks; block < problem.blocks.size(); ++block) {
    const Range rows = problem.blocks[block].rows;
    const std::size_t row_cost = (problem.product_cost(block) / rows.count) + resolvent_cost;
    const std::size_t grain = workspace.operators[problem.blocks[block].term].grain();
    const std::size_t unit = grain > 0 ? 4 * grain : rows.count;  // the kernels take four rows
    const std::size_t height = unit * std::max<std::size_t>(1, chunk_cost / row_cost / unit);
    for (std::size_t first = rows.first; first < rows.end(); first += height) {
      const Range part{first, std::min(height, rows.end() - first)};
      slabs_[done * slabs_.size() / total].chunks.push_back({block, part});
      done += row_cost * part.count;
    }
  }
}

void FusedPass::refresh(Iteration n) {
  const Problem& problem = workspace_.problem;
  State& state = workspace_.state;
  if (steps_followed_ >= steps_between_refreshes) {
    problem.multiply_dual(state.iterate, workspace_.pulled);
    steps_followed_ = 0;
  }
  for (std::size_t block = 0; block < steps_.size(); ++block) {
    steps_[block] = workspace_.step(block, n);
  }
  for (std::size_t block = 0; block < problem.primal_blocks; ++block) {
    const Range entries = problem.blocks[block].entries;
    Request request = workspace_.request(block, problem.blocks[block].rows, steps_[block], n);
    request.variable = entries.of(state.iterate);
    request.product = entries.of(workspace_.pulled);
    evaluator_.evaluate(request, entries.of(state.point), entries.of(state.image));
  }

  if (workspace_.threads > 1 && slabs_.size() > 1) {
    run_in_parallel(n);
  } else {
    for (Slab& slab : slabs_) {
      run(slab, n);
    }
  }
  for (std::size_t index = 1; index < slabs_.size(); ++index) {
    add_scaled(1, slabs_[index].pulled_point, slabs_[0].pulled_point);
    add_scaled(1, slabs_[index].pulled_step, slabs_[0].pulled_step);
  }
  std::ranges::copy(slabs_[0].pulled_point, state.product.begin());
}

void FusedPass::run_in_parallel(Iteration n) {
  std::array<std::exception_ptr, most_slabs> errors;
#pragma omp parallel for schedule(dynamic) num_threads(std::min(workspace_.threads, slabs_.size()))
  for (std::size_t index = 0; index < slabs_.size(); ++index) {
    try {
      run(slabs_[index], n);
    } catch (...) {
      errors[index] = std::current_exception();
    }
  }
  for (const std::exception_ptr& error : errors) {
    if (error) {
      std::rethrow_exception(error);
    }
  }
}

void FusedPass::run(Slab& slab, Iteration n) {
  std::ranges::fill(slab.pulled_point, 0.0);
  std::ranges::fill(slab.pulled_step, 0.0);
  for (const Chunk& chunk : slab.chunks) {
    run(chunk, slab, n);
  }
}

void FusedPass::run(const Chunk& chunk, Slab& slab, Iteration n) {
  const Problem& problem = workspace_.problem;
  State& state = workspace_.state;
  const std::size_t term = problem.blocks[chunk.block].term;
  const Range entries{problem.terms[term].entries.first + chunk.rows.first, chunk.rows.count};
  const Span l = entries.of(state.normal);  // free until the separator is formed
  const Span la = entries.of(state.product);
  std::ranges::fill(l, 0.0);
  std::ranges::fill(la, 0.0);
  for (const std::size_t index : problem.couplings_of[term]) {
    const Range x = problem.terms[problem.couplings[index].primal].entries;
    problem.couplings[index].map->add_products(chunk.rows, x.of(state.iterate), x.of(state.point),
                                               l, la);
  }

  Request request = workspace_.request(chunk.block, chunk.rows, steps_[chunk.block], n);
  request.variable = entries.of(state.iterate);
  request.product = l;
  evaluator_.evaluate(request, entries.of(state.point), entries.of(state.image));

  const Span t = l;
  subtract(entries.of(state.image), la, t);
  const ConstSpan gains = workspace_.metric.gains_of(entries);
  for (std::size_t j = 0; j < gains.size(); ++j) {
    t[j] *= gains[j];
  }
  for (const std::size_t index : problem.couplings_of[term]) {
    const Range x = problem.terms[problem.couplings[index].primal].entries;
    problem.couplings[index].map->add_adjoints(chunk.rows, entries.of(state.point), t,
                                               x.of(slab.pulled_point), x.of(slab.pulled_step));
  }
}

void FusedPass::moved(std::optional<double> theta) {
  if (theta) {
    add_scaled(-*theta * workspace_.metric.gain(Side::dual), slabs_[0].pulled_step,
               workspace_.pulled);
  }
  steps_followed_ = theta ? steps_followed_ + 1 : steps_between_refreshes;
}

}  // namespace halfspace
