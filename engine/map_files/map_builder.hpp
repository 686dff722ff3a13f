// Gathers the terms that a reader finds, with the checks that hold for every format.
#pragma once

#include <set>
#include <vector>

#include "engine/map_files/map_file.hpp"
#include "engine/map_files/map_rows.hpp"

namespace tunescan::engine {

struct MapShape {
  int variables = 0;  // parameters included
  int parameters = 0;
  int order = 0;
  Powers power_limits;

  bool operator==(const MapShape&) const = default;
};

// Fails at `at` for a shape that is too large.
MapShape make_shape(const MapLines& at, int variables, int parameters, int order);

// How a format rounds its numbers.
struct Printing {
  int least_digits = 13;        // so that a "0.5" that someone typed is not taken as rough
  bool fixed_decimals = false;  // numbers without an exponent all have the same number of decimals
};

// Each `at` is the line at which a fault is reported.
class MapBuilder {
 public:
  // Without this, the first row gives the variables and the highest one the order.
  void state_shape(const MapLines& at, const MapShape& shape);
  const MapShape& shape() const { return shape_; }

  int components() const { return static_cast<int>(terms_.size()); }
  void add_component() { grow_to(components() + 1); }
  void grow_to(int count);
  void add(const MapLines& at, int component, const Powers& powers, const Coefficient& coefficient);
  // Whether the last row is of the highest order and has all its digits.
  bool ends_on_full_row() const { return last_degree_ == shape_.order && last_digits_ == most_digits_; }

  [[noreturn]] void fail_second_map(const MapLines& at) const;
  void require_components(const MapLines& at, int count) const;
  MapFile finish(const MapLines& at, Printing printing = {}) const;

 private:
  struct Term {
    Powers powers;
    Coefficient coefficient;
  };
  struct Imaginary {
    double size = 0;
    std::string place;
  };

  void require_real() const;

  MapShape shape_;
  bool stated_ = false;
  std::vector<std::vector<Term>> terms_;
  std::vector<std::set<Powers>> seen_;
  std::vector<Imaginary> imaginary_;  // the largest of each degree
  int last_degree_ = 0;
  int last_digits_ = 0;
  int most_digits_ = 0;
};

}  // namespace tunescan::engine
