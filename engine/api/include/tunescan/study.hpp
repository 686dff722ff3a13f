// A study's results at any list of points, and the normal forms of given maps, in memory.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <initializer_list>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tunescan/scan.hpp"

#pragma GCC visibility push(default)
namespace tunescan {

namespace detail {
struct StudyState;
}

// One dataset, as in an archive. Copies share the values.
struct Array {
  std::string description;
  std::vector<std::string> dimensions;  // the first is "case", unless all cases share it, as "exponents"
  std::vector<std::size_t> shape;
  bool integer = false;
  std::shared_ptr<const double> storage;

  // The last dimension runs fastest.
  std::span<const double> values() const;
  // Takes one index for each dimension. Throws std::out_of_range.
  double at(std::initializer_list<std::size_t> index) const;
};

// The values of parameters and of "time", by name: one for each point, or one for all.
using Points = std::map<std::string, std::vector<double>>;

struct Results {
  int order = 0;
  Points points;  // with the axes that were left out
  std::map<std::string, Array> datasets;
  std::map<std::string, std::vector<std::string>> labels;  // along dimensions such as "component"
};

struct SolveOptions {
  std::optional<int> order;                 // by default the highest there is
  int threads = 0;                          // 0 for as many as the process is allowed
  const std::atomic<bool>* stop = nullptr;  // once true, the call gives nothing
  // Called on the caller's thread while a call lasts, if it is not a short one. It may throw.
  std::function<void(std::uint64_t done, std::uint64_t total)> progress;
};

// A config with the files that it names, read and checked. Copies share their tables, and threads may share
// a study. A bad config or point throws std::invalid_argument.
class Study {
 public:
  // Each override is such as "scan.k=2".
  explicit Study(const std::filesystem::path& config, const std::vector<std::string>& overrides = {});
  // It is called "study" in messages, and its paths are relative to the current folder.
  static Study from_text(const std::string& toml, const std::vector<std::string>& overrides = {});

  const std::vector<std::string>& warnings() const;
  // An axis with one value in the config may be left out. Tables are kept for the next call.
  std::optional<Results> solve(const Points& points, const SolveOptions& options = {}) const;
  // As scan() of its config, but the options may have no overrides.
  std::optional<ScanSummary> scan(const ScanOptions& options = {}) const;

 private:
  explicit Study(std::shared_ptr<detail::StudyState> state);
  std::shared_ptr<detail::StudyState> state_;
};

// Maps with the same monomials, each in displacements from its fixed point, which is its constant part.
struct MapStack {
  int components = 0;                    // q1, p1, q2, p2, ...
  int variables = 0;                     // those, and then any knobs
  std::span<const int> exponents;        // by monomial and variable, in any order of the monomials
  std::span<const double> coefficients;  // by map, component and monomial
  double uncertainty = 0x1p-53;          // of each coefficient, relative
};

// One case for each map. `settings` are a config's, such as "normal_form.keep=[[3]]" or "output.store=tune".
// Terms that `exponents` lacks are zero, also if the order is above all of them.
std::optional<Results> normal_forms(const MapStack& maps, const std::vector<std::string>& settings = {},
                                    const SolveOptions& options = {});

}  // namespace tunescan
#pragma GCC visibility pop
