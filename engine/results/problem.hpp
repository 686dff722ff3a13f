// What to compute for every case of a scan.
#pragma once

#include <set>
#include <vector>

#include "engine/dynamics/system.hpp"
#include "engine/results/dataset.hpp"

namespace tunescan::engine {

enum class Route { automatic, map, field };
enum class Precision { automatic, double_only, double_double };

struct Problem {
  System system;
  std::vector<int> orders;         // ascending, without repeats
  Route route = Route::automatic;  // `field` needs a system of the kind `flow`
  Precision precision = Precision::automatic;
  double tolerance = 1e-10;
  std::vector<std::vector<int>> keep;         // resonances, each with one integer for each plane
  std::set<Dataset> store = default_store();  // from storable_datasets()
  bool saddles = false;                       // also normalise planes that are no centres
  bool estimate_errors = true;                // off only in the benchmark that measures their cost
  bool lie_steps_only = false;  // for explain, and for tests that hold one method against the other
};

}  // namespace tunescan::engine
