#include "bench/peers.hpp"
#include "bench/shared_library.hpp"

namespace tunescan::bench {
namespace {

class GtpsaTrial : public Trial {
 public:
  GtpsaTrial(SharedLibrary library, const Workload& workload)
      : library_(std::move(library)),
        shape_(workload.shape),
        // GTPSA keeps its descriptors, and hands out the same one for the same shape.
        descriptor_(library_.function<void*(int, Order)>("mad_desc_newv")(shape_->variables(), order())) {
    const auto set = library_.function<void(void*, int, const Order*, double, double)>("mad_tpsa_setm");
    for (const std::vector<da::DoubleDouble>& coefficients : workload.operands) {
      void* series = in_.emplace_back(make("mad_tpsa"));
      for (std::size_t i = 0; i < coefficients.size(); ++i) {
        set(series, shape_->variables(), shape_->powers(i).data(), 0, coefficients[i].hi);
      }
    }
    while (out_.size() < workload.result_count()) out_.push_back(make("mad_tpsa"));
    bind(workload.operation);
  }

  void run() override { call_(); }

  Table result() const override {
    if (complex_result_ != nullptr) {
      library_.function<Unary>("mad_ctpsa_real")(complex_result_, out_[0]);
      library_.function<Unary>("mad_ctpsa_imag")(complex_result_, out_[1]);
    }
    const auto get = library_.function<double(void*, int, const Order*)>("mad_tpsa_getm");
    Table table(out_.size());
    for (std::size_t part = 0; part < table.size(); ++part) {
      for (std::size_t i = 0; i < shape_->size(); ++i) {
        table[part].emplace_back(get(out_[part], shape_->variables(), shape_->powers(i).data()));
      }
    }
    return table;
  }

 private:
  using Order = std::uint8_t;
  using Unary = void(void*, void*);
  using Binary = void(void*, void*, void*);

  Order order() const { return static_cast<Order>(shape_->order()); }

  void* make(const std::string& kind) {
    void* series = library_.function<void*(void*, Order)>(kind + "_newd")(descriptor_, order());
    return owned_.emplace_back(series, library_.function<void(void*)>(kind + "_del")).get();
  }

  template <class... Arguments>
  void time(const char* name, Arguments... arguments) {
    call_ = [=, function = library_.function<void(Arguments...)>(name)] { function(arguments...); };
  }

  void* complex_operand(std::size_t first_part) {
    void* series = make("mad_ctpsa");
    library_.function<Binary>("mad_ctpsa_cplx")(in_[first_part], in_[first_part + 1], series);
    return series;
  }

  void append_identity() {
    const auto set_variable = library_.function<void(void*, double, int, double)>("mad_tpsa_setvar");
    for (int v = 1; v <= shape_->variables(); ++v) set_variable(in_.emplace_back(make("mad_tpsa")), 0, v, 1);
  }

  void bind(Operation operation) {
    const int n = shape_->variables();
    switch (operation) {
      case Operation::product: return time("mad_tpsa_mul", in_[0], in_[1], out_[0]);
      case Operation::complex_product:
        complex_result_ = make("mad_ctpsa");
        return time("mad_ctpsa_mul", complex_operand(0), complex_operand(2), complex_result_);
      case Operation::divide: return time("mad_tpsa_div", in_[0], in_[1], out_[0]);
      case Operation::sqrt: return time("mad_tpsa_sqrt", in_[0], out_[0]);
      case Operation::exp: return time("mad_tpsa_exp", in_[0], out_[0]);
      case Operation::log: return time("mad_tpsa_log", in_[0], out_[0]);
      case Operation::sin: return time("mad_tpsa_sin", in_[0], out_[0]);
      case Operation::atan: return time("mad_tpsa_atan", in_[0], out_[0]);
      case Operation::compose: return time("mad_tpsa_compose", n, in_.data(), n, &in_[n], out_.data());
      case Operation::invert: return time("mad_tpsa_minv", n, in_.data(), n, out_.data());
      case Operation::flow:
        append_identity();
        return time("mad_tpsa_exppb", n, in_.data(), &in_[n], out_.data());
    }
  }

  SharedLibrary library_;
  std::shared_ptr<const da::Shape> shape_;
  void* descriptor_;
  std::vector<std::shared_ptr<void>> owned_;
  std::vector<void*> in_;
  std::vector<void*> out_;
  void* complex_result_ = nullptr;
  std::function<void()> call_;
};

}  // namespace

Contender gtpsa(const std::string& path) {
  const SharedLibrary library(path);
  library.function<void()>("mad_tpsa_mul");  // refuses another library before anything is timed
  return [=](const Workload& workload) { return std::make_unique<GtpsaTrial>(library, workload); };
}

}  // namespace tunescan::bench
