// The kinds of system. To add one, write its file, declare it here, and list it in make_dynamics().
#pragma once

#include "engine/dynamics/dynamics.hpp"

namespace tunescan::engine {

std::shared_ptr<const Dynamics> autonomous_flow();
std::shared_ptr<const Dynamics> discrete_map();
std::shared_ptr<const Dynamics> lattice_turn(Model& model);
std::shared_ptr<const Dynamics> periodic_flow(Model& model);
std::shared_ptr<const Dynamics> section_map(Model& model);
std::shared_ptr<const Dynamics> tabulated_map();

}  // namespace tunescan::engine
