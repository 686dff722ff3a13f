#include "engine/solver/replica.hpp"

#include "engine/dynamics/flow.hpp"

namespace tunescan::engine {

const Map& Replica::expansion() {
  if (expansion_.empty())
    expansion_ = expand_about_fixed_point({setting_.cases, setting_.basis.algebra(), rounding_}, linear_);
  return expansion_;
}

const Map& Replica::map(std::size_t time) {
  if (!linear_.is_flow) return expansion();
  if (flow_maps_.empty()) flow_maps_ = flow(expansion(), setting_.times, {}, rounding_);
  return flow_maps_[time];
}

Spectrum Replica::spectrum(std::size_t time) const {
  return setting_.field_route ? linear_.spectrum() : linear_.spectrum_of_map(setting_.times[time]);
}

NormalForm Replica::normal_form(std::size_t time, const Survivors& survivors) {
  const Map& subject = setting_.field_route ? expansion() : map(time);
  return engine::normal_form(setting_.basis, setting_.workspace.wide,
                             {expansion(), subject, linear_, spectrum(time), survivors, rounding_});
}

AmplitudeSeries Replica::log_multipliers(const AmplitudeSeries& rates, std::size_t time) const {
  const Lanes<DoubleDouble>& span = setting_.times[time];
  return engine::log_multipliers(setting_.basis.tables(),
                                 setting_.workspace.radial(setting_.basis.algebra().double_double()), rates,
                                 spectrum(time), setting_.field_route ? span : DoubleDouble(1),
                                 linear_.log_multipliers(span), linear_.hamiltonian);
}

}  // namespace tunescan::engine
