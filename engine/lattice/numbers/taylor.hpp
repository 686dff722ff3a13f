// A series with the arithmetic that the motions use. Temporaries are reused, and a factor that is a constant
// costs no product.
#pragma once

#include "engine/lattice/numbers/scalar.hpp"
#include "kernels/series.hpp"

namespace tunescan::engine::lattice {

struct Taylor {
  da::Series series;

  Taylor& operator+=(const Taylor& other);
  Taylor& operator-=(const Taylor& other);
  Taylor& operator+=(DoubleDouble constant);
};

template <>
struct NumberTraits<Taylor> {
  using Coefficient = Taylor;
  using Real = DoubleDouble;
};

void add_product(Taylor& sum, const Taylor& a, const Taylor& b);
void add_product(Taylor& sum, const Taylor& a, const DoubleDouble& b);
void subtract_product(Taylor& sum, const Taylor& a, const Taylor& b);
inline void subtract_product(Taylor& sum, const Taylor& a, const DoubleDouble& b) { add_product(sum, a, -b); }
Taylor less_squares(const Taylor& whole, const Taylor& a, const Taylor& b);

inline Taylor operator+(Taylor a, const Taylor& b) { return std::move(a += b); }
inline Taylor operator-(Taylor a, const Taylor& b) { return std::move(a -= b); }
inline Taylor operator+(Taylor a, DoubleDouble b) { return std::move(a += b); }
inline Taylor operator-(Taylor a, DoubleDouble b) { return std::move(a += -b); }
Taylor operator*(const Taylor& a, const Taylor& b);
Taylor operator*(const Taylor& a, DoubleDouble b);
inline Taylor operator-(const Taylor& a) { return a * -1.0; }

// In every lane, and whatever the scanned values.
inline bool is_zero(const Taylor& x) { return x.series.degrees().empty(); }
// Only plain numbers need it.
inline double size_of(const Taylor& /*x*/) { return 0; }
inline Taylor like(const Taylor& /*model*/, const Taylor& value) { return value; }
Taylor like(const Taylor& model, DoubleDouble value);

Taylor inverse(const Taylor& x);
Taylor inverse_or_zero(const Taylor& x);
Taylor inverse_sqrt(const Taylor& x);
Taylor sqrt(const Taylor& x);
Taylor sin(const Taylor& x);
Taylor cos(const Taylor& x);
Taylor tan(const Taylor& x);
Taylor asin(const Taylor& x);

inline LaneMask lanes_of(const Taylor& x) { return x.series.algebra().all_lanes(); }
void copy_lanes(Taylor& to, const Taylor& from, LaneMask lanes);
LaneMask finite_lanes(const Taylor& x);

// The largest ratio within one degree. The constants are left out, since jets find the orbit.
Lanes<double> relative_size(std::span<const Taylor* const> corrections, std::span<const Taylor* const> values,
                            double floor);

}  // namespace tunescan::engine::lattice
