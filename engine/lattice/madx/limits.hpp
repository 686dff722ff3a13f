// What the reader accepts at most. docs/lattices.md lists them.
#pragma once

#include <cstddef>

namespace tunescan::engine::lattice::limit {

// Both beams of the LHC take 3 MiB, 400,000 words and 26,000 places.
inline constexpr std::size_t mebibytes = 64;           // of all files together
inline constexpr std::size_t words = 16'000'000;       // counting a file each time that it is called
inline constexpr std::size_t places = 1'000'000;       // in the ring, once repeats are written out
inline constexpr std::size_t operations = 50'000'000;  // in all evaluations of expressions
inline constexpr std::size_t graph_nodes = 2'000'000;  // of those that depend on scanned values
inline constexpr int call_depth = 20;
inline constexpr int nesting = 100;           // of lines and sequences, and of conditionals
inline constexpr int expression_depth = 500;  // of brackets, and of := expressions within one another
inline constexpr int multipoles = 21;         // entries of knl and ksl, as in MAD-X
inline constexpr int attributes = 400;        // of one element; a matrix has 258

}  // namespace tunescan::engine::lattice::limit
