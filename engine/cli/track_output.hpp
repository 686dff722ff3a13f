// Tracked orbits as text, JSON and CSV. docs/tracking.md describes them.
#pragma once

#include <ostream>

#include "engine/tracking/survey.hpp"

namespace tunescan::engine {

void print_survey(std::ostream& out, const CaseSeries& series, const Ray& ray, const Survey& found);
void print_survey_json(std::ostream& out, const CaseSeries& series, const Ray& ray, const Survey& found);
void write_turns(std::ostream& out, const CaseSeries& series, const Survey& found,
                 const std::vector<std::string>& variables);

}  // namespace tunescan::engine
