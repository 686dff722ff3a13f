// Tracked orbits as text, JSON and CSV. docs/tracking.md describes them.
#pragma once

#include <ostream>

#include "engine/tracking/ray.hpp"

namespace tunescan::engine {

void print_comparison(std::ostream& out, const CaseSeries& series, const Ray& ray,
                      const RayComparison& found);
void print_comparison_json(std::ostream& out, const CaseSeries& series, const Ray& ray,
                           const RayComparison& found);
void write_turns(std::ostream& out, const CaseSeries& series, const RayComparison& found,
                 const std::vector<std::string>& variables);

}  // namespace tunescan::engine
