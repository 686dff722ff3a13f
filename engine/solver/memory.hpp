// How much memory a solver takes.
#pragma once

#include "engine/dynamics/model.hpp"
#include "engine/solver/solver.hpp"

namespace tunescan::engine {

// Upper estimates in bytes, quick for any order and number of variables.
struct MemoryNeed {
  double shared = 0;    // the tables of one Solver, and the system
  double per_call = 0;  // each solve() that is under way, without its Results
  // The same while every case can go degree by degree. Only solving them tells which need Lie steps.
  double per_easy_call = 0;
};
MemoryNeed memory_need(const Problem& problem, const Model& model, Layout layout, std::size_t times_per_row);

}  // namespace tunescan::engine
