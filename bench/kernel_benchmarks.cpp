// Series and map algebra, named OPERATION/VARIABLES,ORDER/CONTENDER.
#include <fmt/format.h>

#include <mutex>

#include "bench/error_by_degree.hpp"
#include "bench/own_kernels.hpp"
#include "bench/peers.hpp"
#include "bench/suite.hpp"
#include "bench/textbook_product.hpp"

namespace tunescan::bench {
namespace {

struct Family {
  std::string_view name;
  Operation operation;
  std::vector<Size> shapes;
};

std::vector<Family> families() {
  const std::vector<Size> products{{2, 10}, {2, 20}, {2, 40}, {3, 20}, {4, 4},  {4, 10}, {4, 20}, {5, 6},
                                   {6, 2},  {6, 4},  {6, 6},  {6, 10}, {6, 14}, {8, 8},  {12, 4}};
  const std::vector<Size> two{{2, 20}, {4, 10}};
  const std::vector<Size> three{{2, 20}, {4, 10}, {6, 8}};
  return {{"product", Operation::product, products},
          {"complex_product", Operation::complex_product, three},
          {"divide", Operation::divide, two},
          {"sqrt", Operation::sqrt, two},
          {"exp", Operation::exp, two},
          {"log", Operation::log, two},
          {"sin", Operation::sin, two},
          {"atan", Operation::atan, two},
          {"compose", Operation::compose, three},
          {"invert", Operation::invert, two},
          {"flow", Operation::flow, two}};
}

std::vector<Size> grid_shapes() {
  constexpr double most_pairs = 3.5e7;  // the peer's tables for the whole grid then take about a gigabyte
  std::vector<Size> shapes;
  for (int variables = 1; variables <= 12; ++variables) {
    for (const int order : {2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20}) {
      if (da::monomial_count(2 * variables, order) <= most_pairs) shapes.push_back({variables, order});
    }
  }
  return shapes;
}

// A workload and its answer, made when the first contender needs them.
class Exercise {
 public:
  Exercise(Operation operation, Size size, da::SimdTarget target)
      : operation_(operation), size_(size), target_(target) {}

  Measurement time(benchmark::State& state, const Contender& contender, int lanes) {
    std::call_once(prepared_, [this] { prepare(); });
    const std::unique_ptr<Trial> trial = contender(*workload_);
    trial->run();  // allocates, and fills the caches
    for ([[maybe_unused]] auto iteration : state) trial->run();
    return {static_cast<double>(lanes), error_of(trial->result()), flops()};
  }

 private:
  void prepare() {
    workload_ = std::make_unique<const Workload>(operation_, size_);
    constexpr double most_textbook_flops = 1e7;  // beyond which it would take seconds
    if (flops() > 0 && flops() < most_textbook_flops) {
      answer_ = reference_product(*workload_);
    } else {
      const std::unique_ptr<Trial> precise = own_kernels({1, true, target_})(*workload_);
      precise->run();
      answer_ = precise->result();
    }
  }

  double flops() const {
    const double pairs = da::monomial_count(2 * size_.variables, size_.order);
    if (operation_ == Operation::complex_product) return 8 * pairs;
    return operation_ == Operation::product ? 2 * pairs : 0;
  }

  double error_of(const Table& result) const {
    const da::Shape& shape = *workload_->shape;
    ErrorByDegree error;
    for (std::size_t part = 0; part < answer_.size(); ++part) {
      for (std::size_t i = 0; i < shape.size(); ++i)
        error.add(shape.degree(i), result[part][i], answer_[part][i]);
    }
    return error.worst();
  }

  Operation operation_;
  Size size_;
  da::SimdTarget target_;
  std::once_flag prepared_;
  std::unique_ptr<const Workload> workload_;
  Table answer_;
};

struct Peers {
  Contender gtpsa;
  Contender dace;
};

void add_contenders(Suite& suite, const Settings& settings, const Peers& peers, const Family& family,
                    Size size) {
  const auto exercise = std::make_shared<Exercise>(family.operation, size, settings.target);
  const auto add = [&](std::string_view name, const Contender& contender, int lanes = 1, int threads = 1) {
    // Threads share a single case, whereas each takes a batch of its own.
    suite.add(
        fmt::format("{}/{},{}/{}", family.name, size.variables, size.order, name),
        [=](benchmark::State& state) { return exercise->time(state, contender, lanes); },
        lanes == 1 ? threads : 1, lanes == 1 ? 1 : threads);
  };
  const bool product = family.operation == Operation::product;
  for (const int lanes : {da::batch_lanes, 1}) {
    const std::string name = lanes == 1 ? "single" : "batch";
    const da::Format format{lanes, false, settings.target};
    add(name, own_kernels(format), lanes);
    if (product) add(name + "_double_double", own_kernels({lanes, true, settings.target}), lanes);
    if (settings.threads > 1 && (product || family.operation == Operation::compose)) {
      add(name, own_kernels(format, lanes == 1 ? settings.threads : 1), lanes, settings.threads);
    }
  }
  if (product) add("baseline", baseline);
  if (peers.gtpsa && size.order <= gtpsa_max_order) add("gtpsa", peers.gtpsa);
  if (peers.dace && dace_offers(family.operation)) add("dace", peers.dace);
}

void add_grid_point(Suite& suite, const Settings& settings, const Peers& peers, Size size) {
  for (const Operation operation : {Operation::product, Operation::complex_product}) {
    const bool real = operation == Operation::product;
    const auto exercise = std::make_shared<Exercise>(operation, size, settings.target);
    const auto add = [&](std::string_view name, const Contender& contender, int lanes) {
      suite.add(fmt::format("grid/{},{}/{}{}", size.variables, size.order, real ? "" : "complex_", name),
                [=](benchmark::State& state) { return exercise->time(state, contender, lanes); });
    };
    add("single", own_kernels({1, false, settings.target}), 1);
    if (real) add("batch", own_kernels({da::batch_lanes, false, settings.target}), da::batch_lanes);
    if (peers.gtpsa) add("gtpsa", peers.gtpsa, 1);
  }
}

}  // namespace

void add_kernel_benchmarks(Suite& suite, const Settings& settings) {
  const Peers peers{settings.gtpsa.empty() ? Contender() : gtpsa(settings.gtpsa),
                    settings.dace.empty() ? Contender() : dace(settings.dace)};
  for (const Family& family : families()) {
    for (const Size size : settings.shapes.empty() ? family.shapes : settings.shapes) {
      add_contenders(suite, settings, peers, family, size);
    }
  }
  if (!settings.grid) return;
  for (const Size size : grid_shapes()) add_grid_point(suite, settings, peers, size);
}

}  // namespace tunescan::bench
