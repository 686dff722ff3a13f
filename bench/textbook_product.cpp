#include "bench/textbook_product.hpp"

#include <algorithm>

namespace tunescan::bench {
namespace {

class IndexTable {
 public:
  explicit IndexTable(const da::Monomials& monomials) {
    std::vector<std::uint8_t> powers(monomials.variables());
    for (std::size_t i = 0; i < monomials.size(); ++i) {
      partners_.push_back(monomials.start(monomials.order() - monomials.degree(i) + 1));
      for (std::size_t j = 0; j < partners_.back(); ++j) {
        std::ranges::transform(monomials.powers(i), monomials.powers(j), powers.begin(), std::plus());
        table_.push_back(monomials.index(powers));
      }
    }
  }

  template <class T>
  void add_product(const std::vector<T>& a, const std::vector<T>& b, std::vector<T>& c) const {
    std::size_t n = 0;
    for (std::size_t i = 0; i < partners_.size(); ++i) {
      const T factor = a[i];
      for (std::size_t j = 0; j < partners_[i]; ++j) c[table_[n++]] += factor * b[j];
    }
  }

 private:
  std::vector<std::size_t> partners_;  // how many monomials each can be multiplied with
  std::vector<std::uint32_t> table_;
};

class BaselineTrial : public Trial {
 public:
  explicit BaselineTrial(const Workload& workload)
      : table_(*workload.shape),
        a_(workload.operands[0].begin(), workload.operands[0].end()),
        b_(workload.operands[1].begin(), workload.operands[1].end()) {}

  void run() override {
    c_.assign(a_.size(), 0);
    table_.add_product(a_, b_, c_);
  }
  Table result() const override { return {std::vector<da::DoubleDouble>(c_.begin(), c_.end())}; }

 private:
  IndexTable table_;
  std::vector<double> a_;
  std::vector<double> b_;
  std::vector<double> c_;
};

}  // namespace

std::unique_ptr<Trial> baseline(const Workload& workload) {
  return std::make_unique<BaselineTrial>(workload);
}

Table reference_product(const Workload& workload) {
  const IndexTable table(*workload.shape);
  const std::size_t parts = workload.result_count();
  Table result(parts, std::vector<da::DoubleDouble>(workload.shape->size()));
  for (std::size_t i = 0; i < parts; ++i) {
    for (std::size_t j = 0; j < parts; ++j) {
      std::vector<da::DoubleDouble> a = workload.operands[i];
      if (i + j == 2) std::ranges::transform(a, a.begin(), std::negate());
      table.add_product(a, workload.operands[parts + j], result[(i + j) % 2]);
    }
  }
  return result;
}

}  // namespace tunescan::bench
