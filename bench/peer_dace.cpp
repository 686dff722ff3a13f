#include <algorithm>
#include <array>

#include "bench/peers.hpp"
#include "bench/shared_library.hpp"

namespace tunescan::bench {
namespace {

// Null for an operation that DACE lacks.
const char* dace_function(Operation operation) {
  switch (operation) {
    case Operation::product: return "daceMultiply";
    case Operation::divide: return "daceDivide";
    case Operation::sqrt: return "daceSquareRoot";
    case Operation::exp: return "daceExponential";
    case Operation::log: return "daceLogarithm";
    case Operation::sin: return "daceSine";
    case Operation::atan: return "daceArcTangent";
    default: return nullptr;
  }
}

// DACE has one shape for the whole process, so only one of these may exist at a time.
class DaceTrial : public Trial {
 public:
  DaceTrial(SharedLibrary library, const Workload& workload)
      : library_(std::move(library)),
        shape_(workload.shape),
        free_(library_.function<void(Handle*)>("daceFreeDA")),
        series_(workload.operands.size() + 1) {
    library_.function<void(unsigned, unsigned)>("daceInitialize")(shape_->order(), shape_->variables());
    require_no_error();
    library_.function<double(double)>("daceSetEpsilon")(0);  // keep small coefficients, as the others do
    for (Handle& each : series_) library_.function<void(Handle*, unsigned)>("daceAllocateDA")(&each, 0);
    const auto set = library_.function<void(Handle*, const unsigned*, double)>("daceSetCoefficient");
    for (std::size_t part = 0; part < workload.operands.size(); ++part) {
      for (std::size_t i = 0; i < shape_->size(); ++i) {
        const std::vector<unsigned> powers(shape_->powers(i).begin(), shape_->powers(i).end());
        set(&series_[part], powers.data(), workload.operands[part][i].hi);
      }
    }
    const char* name = dace_function(workload.operation);
    if (series_.size() == 2) {
      unary_ = library_.function<void(Handle*, Handle*)>(name);
    } else {
      binary_ = library_.function<void(Handle*, Handle*, Handle*)>(name);
    }
  }
  ~DaceTrial() override {
    for (Handle& each : series_) free_(&each);
  }

  void run() override {
    unary_ != nullptr ? unary_(&series_[0], &series_[1]) : binary_(&series_[0], &series_[1], &series_[2]);
  }

  Table result() const override {
    require_no_error();
    const auto get =
        library_.function<void(const Handle*, unsigned, unsigned*, double*)>("daceGetCoefficientAt");
    const unsigned length = library_.function<unsigned(const Handle*)>("daceGetLength")(&series_.back());
    std::vector<da::DoubleDouble> coefficients(shape_->size());
    std::vector<unsigned> powers(shape_->variables());
    for (unsigned position = 1; position <= length; ++position) {
      double value = 0;
      get(&series_.back(), position, powers.data(), &value);
      coefficients[shape_->index(std::vector<std::uint8_t>(powers.begin(), powers.end()))] = value;
    }
    return {coefficients};
  }

 private:
  // Room for a series' handle, which is an int or a small struct according to how DACE was built.
  using Handle = std::array<void*, 8>;

  void require_no_error() const {
    if (library_.function<unsigned()>("daceGetError")() == 0) return;
    const std::string message = library_.function<const char*()>("daceGetErrorMSG")();
    library_.function<void()>("daceClearError")();
    throw std::runtime_error("DACE: " + message);
  }

  SharedLibrary library_;
  std::shared_ptr<const da::Shape> shape_;
  void (*free_)(Handle*);
  std::vector<Handle> series_;  // the operands, then the result
  void (*unary_)(Handle*, Handle*) = nullptr;
  void (*binary_)(Handle*, Handle*, Handle*) = nullptr;
};

}  // namespace

bool dace_offers(Operation operation) { return dace_function(operation) != nullptr; }

Contender dace(const std::string& path) {
  const SharedLibrary library(path);
  library.function<void()>("daceMultiply");  // refuses another library before anything is timed
  return [=](const Workload& workload) { return std::make_unique<DaceTrial>(library, workload); };
}

}  // namespace tunescan::bench
