#include "bench/own_kernels.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include "kernels/calculus.hpp"
#include "kernels/functions.hpp"
#include "kernels/maps.hpp"

namespace tunescan::bench {
namespace {

da::Runtime runtime_for(int threads) {
  if (threads == 1) return {};
  return {[](std::size_t count, const std::function<void(std::size_t)>& body) {
    tbb::parallel_for(std::size_t{0}, count, body);
  }};
}

class OwnTrial : public Trial {
 public:
  OwnTrial(const Workload& workload, da::Format format, int threads)
      : operation_(workload.operation),
        arena_(threads),
        algebra_(workload.shape, format, runtime_for(threads)),
        result_(workload.result_count(), da::Series(algebra_)) {
    for (const std::vector<da::DoubleDouble>& coefficients : workload.operands) {
      da::Series series(algebra_);
      for (std::size_t i = 0; i < coefficients.size(); ++i) {
        if (coefficients[i] != 0.0) series.set(i, coefficients[i]);
      }
      (first_.size() < result_.size() ? first_ : second_).push_back(std::move(series));
    }
    if (operation_ == Operation::complex_product) {
      complex_ = {da::make_complex(first_[0], first_[1]), da::make_complex(second_[0], second_[1]),
                  da::ComplexSeries(algebra_)};
    }
  }

  void run() override {
    if (algebra_.threaded()) return arena_.execute([this] { compute(); });
    compute();
  }

  Table result() const override {
    std::vector<da::View<da::DoubleDouble>> parts(result_.begin(), result_.end());
    if (!complex_.empty()) parts = {complex_[2].real(), complex_[2].imaginary()};
    Table table;
    for (const da::View<da::DoubleDouble>& part : parts) {
      std::vector<da::DoubleDouble>& coefficients = table.emplace_back(algebra_.shape().size());
      for (std::size_t i = 0; i < coefficients.size(); ++i)
        coefficients[i] = part.at(i, algebra_.lanes() - 1);
    }
    return table;
  }

 private:
  void compute() {
    switch (operation_) {
      case Operation::product: result_[0] = first_[0] * second_[0]; break;
      case Operation::complex_product: complex_[2] = complex_[0] * complex_[1]; break;
      case Operation::divide: result_[0] = first_[0] / second_[0]; break;
      case Operation::sqrt: result_[0] = sqrt(first_[0]); break;
      case Operation::exp: result_[0] = exp(first_[0]); break;
      case Operation::log: result_[0] = log(first_[0]); break;
      case Operation::sin: result_[0] = sin(first_[0]); break;
      case Operation::atan: result_[0] = atan(first_[0]); break;
      case Operation::compose: result_ = compose(first_, second_); break;
      case Operation::invert: result_ = invert(first_); break;
      case Operation::flow: flow(); break;
    }
  }

  void flow() {
    const std::array time{da::Lanes<da::DoubleDouble>(1.0)};
    for (int v = 0; v < algebra_.variables(); ++v) {
      result_[v] =
          std::move(da::exp_lie<da::DoubleDouble>(first_, da::Series::variable(algebra_, v), time).front());
    }
  }

  Operation operation_;
  tbb::task_arena arena_;
  da::Algebra algebra_;
  da::Map result_;
  da::Map first_;
  da::Map second_;
  da::ComplexMap complex_;  // both operands, then the result
};

}  // namespace

Contender own_kernels(da::Format format, int threads) {
  return [=](const Workload& workload) { return std::make_unique<OwnTrial>(workload, format, threads); };
}

}  // namespace tunescan::bench
