// tunescan explain: every step of the algorithm for one case, as the paper's tables.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <iostream>

#include "engine/archive/summary.hpp"
#include "engine/cli/formats/case_text.hpp"
#include "engine/cli/formats/explained_case.hpp"
#include "engine/cli/formats/labels.hpp"
#include "engine/cli/formats/text_table.hpp"
#include "engine/cli/options.hpp"
#include "engine/cli/selection.hpp"
#include "engine/scan/plan.hpp"
#include "engine/scan/resources.hpp"

namespace tunescan::engine {
namespace {

using Names = std::vector<std::string>;

std::string ten_digits(DoubleDouble value) { return value == 0 ? " 0" : fmt::format("{: #.10g}", value.hi); }

void add_cells(Names& row, DoubleDouble value) { row.push_back(ten_digits(value)); }
void add_cells(Names& row, da::Complex value) {
  row.insert(row.end(), {ten_digits(value.re), ten_digits(value.im)});
}

class Explanation {
 public:
  Explanation(const System& system, const ExplainedCase& steps, std::ostream& out)
      : system_(system), steps_(steps), out_(out), original_(system.map_variables()) {
    for (int plane = 1; plane <= system.planes(); ++plane) {
      const std::string number = system.planes() == 1 ? "" : fmt::to_string(plane);
      complex_.insert(complex_.end(), {"z" + number + "+", "z" + number + "-"});
      normal_.insert(normal_.end(), {"q" + number + "_NF", "p" + number + "_NF"});
      amplitudes_.push_back("r" + number + "^2");
      tunes_.push_back("Q" + number);
    }
  }

  void print() const {
    if (!steps_.has_map()) return;
    print_map("M0: the map, in displacements from the fixed point", steps_.map(), original_, original_);
    if (!has_tunes(steps_.status())) return;
    print_map("Shift: how the fixed point moves with the knobs", steps_.shift(), original_, original_);
    print_linear_part();
    print_map("A1: the linear step, to the eigenvectors' coordinates", steps_.linear_step(), original_,
              complex_);
    print_map("A1^-1: its inverse", steps_.linear_step_inverse(), complex_, original_);
    print_complex("M1: the map after the linear step", steps_.diagonalised());
    const int order = steps_.tables().shape->order();
    for (int m = 2; m <= order; ++m) print_step(m);
    if (order > 1)
      print_complex(fmt::format("M{}: the map after the last step", order), steps_.complex_normal_map());
    print_map("M_NF: the real normal form", steps_.normal_map(), normal_, normal_);
    print_map("A: the whole transform, from displacements", steps_.transform(), original_, normal_);
    const bool is_action = system_.hamiltonian != no_node || !(steps_.symplectic_defect() > small_defect);
    print_advance(fmt::format("Tune: in turns, in r^2 = q_NF^2 + p_NF^2{}, with the digits that hold",
                              is_action ? " = 2J" : " (not 2J, as the system is not symplectic)"),
                  &Advance::angle, 2 * da::pi);
    if (!steps_.modes().minus.empty()) {
      print_advance("Growth: the logarithm of the larger multiplier; a real plane has r^2 = 2 q_NF p_NF",
                    &Advance::growth, 1);
    }
    print_map("Original: the tune in turns, in the displacements", steps_.tunes_in_displacements(), original_,
              tunes_);
  }

 private:
  std::string term_name(da::Powers powers, Names variables) const {
    variables.insert(variables.end(), system_.knobs.begin(), system_.knobs.end());
    return monomial_name({powers.begin(), powers.end()}, variables);
  }

  void print_section(const std::string& title, const TextTable& table) const {
    if (table.size() == 1) return;
    out_ << '\n' << title << '\n';
    print_table(out_, table, 2);
  }

  template <class T>
  void print_map(const std::string& title, const da::BasicMap<T>& map, const Names& variables,
                 const Names& components) const {
    TextTable table{{"order", "term"}};
    for (const std::string& component : components) {
      if constexpr (std::is_same_v<T, DoubleDouble>) {
        table[0].push_back(" " + component);
      } else {
        table[0].insert(table[0].end(), {" Re " + component, " Im " + component});
      }
    }
    const da::Shape& shape = *steps_.tables().shape;
    for (std::size_t i = 0; i < shape.size(); ++i) {
      if (std::ranges::all_of(map, [&](const auto& series) { return series.at(i, 0) == T(); })) continue;
      Names& row =
          table.emplace_back(Names{fmt::to_string(shape.degree(i)), term_name(shape.powers(i), variables)});
      for (const da::BasicSeries<T>& series : map) add_cells(row, series.at(i, 0));
    }
    print_section(title, table);
  }

  // A table for each plane, or the rows would be too wide.
  void print_complex(const std::string& title, const da::ComplexMap& map) const {
    for (std::size_t q = 0; q < map.size(); q += 2) {
      print_map<da::Complex>(map.size() == 2 ? title : fmt::format("{} (plane {})", title, q / 2 + 1),
                             {map[q], map[q + 1]}, complex_, {complex_[q], complex_[q + 1]});
    }
  }

  void print_linear_part() const {
    TextTable table{{"plane", " |lambda|", " mu", " alpha", " beta", " gamma"}};
    for (int plane = 0; plane < system_.planes(); ++plane) {
      const Advance advance = steps_.advance(plane, 0);
      const Twiss twiss = steps_.modes().twiss(plane);
      table.push_back({fmt::to_string(plane + 1), ten_digits(exp(advance.growth)), ten_digits(advance.angle),
                       ten_digits(magnitude(twiss.alpha) < 1e-26 ? 0 : twiss.alpha), ten_digits(twiss.beta),
                       ten_digits(twiss.gamma)});
    }
    print_section("Twiss: the eigenvalues |lambda| exp(+-i mu), and the Twiss parameters", table);
  }

  void print_step(int m) const {
    if (m > 2)
      print_complex(fmt::format("S{0}: the terms of order {0} in M{1}, after step {1}", m, m - 1),
                    steps_.terms(m));
    print_complex(
        fmt::format("T{0}: step {0} is exp(L_T{0}), and removes every term of order {0} that it can", m),
        steps_.generator(m));
    print_complex(fmt::format("O{}: the higher terms of step {}", 2 * m - 1, m), steps_.beyond_generator(m));
  }

  void print_advance(const std::string& title, DoubleDouble Advance::*part, DoubleDouble unit) const {
    const std::vector<TuneTerm>& terms = steps_.tables().terms;
    TextTable table{{"term"}};
    table[0].insert(table[0].end(), tunes_.begin(), tunes_.end());
    for (std::size_t t = 0; t < terms.size() && terms[t].degree < steps_.resonance().degree; ++t) {
      Names& row = table.emplace_back(Names{term_name(terms[t].powers, amplitudes_)});
      for (int plane = 0; plane < system_.planes(); ++plane) {
        row.push_back(holding_digits(steps_.advance(plane, t).*part / unit,
                                     steps_.tunes().errors.absolute[plane][t][0] / unit.hi, false));
      }
    }
    print_section(title, table);
  }

  const System& system_;
  const ExplainedCase& steps_;
  std::ostream& out_;
  Names original_;
  Names complex_;
  Names normal_;
  Names amplitudes_;
  Names tunes_;
};

class ExplainCommand : public Command {
 public:
  Usage usage() override {
    return {"explain",
            "Print every step of the normal form of one case, as the paper's tables",
            {config_option(config_), set_option(overrides_), where_option(where_)},
            {"tunescan explain paper.toml", "tunescan explain governor.toml --where k=2,time=1,order=3"}};
  }

  Exit run(Console& /*console*/) override {
    Study study = load_study(config_, overrides_);
    const Case chosen = Selection(study, where_)[0];
    const Row row = row_of(study, chosen);
    const std::string description = describe(study, chosen);
    require_memory_for_one_case(study, chosen.order);
    const ExplainedCase steps(study.problem, row, chosen.order);
    std::cout << description << ": " << name(steps.status()) << '\n';
    if (steps.status() == Status::resonant) {
      std::cout << fmt::format("Terms of order {} survive: they drive the resonance ({})\n",
                               steps.resonance().degree, fmt::join(steps.resonance().multiples, ", "));
    }
    Explanation(study.problem.system, steps, std::cout).print();
    return has_tunes(steps.status()) ? Exit::done : Exit::failure;
  }

 private:
  static void require_memory_for_one_case(Study study, int order) {
    study.problem.orders = {order};
    study.problem.precision = Precision::double_double;
    for (Axis& axis : study.parameters) axis = {axis.name, 1, {axis[0]}};
    if (study.time) study.time = {study.time->name, 1, {(*study.time)[0]}};
    make_plan(study, {}, {1, memory_allowance()});
  }

  std::string config_;
  std::vector<std::string> overrides_;
  std::vector<std::string> where_;
};

}  // namespace

std::unique_ptr<Command> explain_command() { return std::make_unique<ExplainCommand>(); }

}  // namespace tunescan::engine
