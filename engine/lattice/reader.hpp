// From MAD-X files to a lattice.
#pragma once

#include <memory>

#include "engine/lattice/lattice.hpp"
#include "engine/text/input_files.hpp"

namespace tunescan::engine::lattice {

// A name from the config, with its "file:line".
struct Mention {
  std::string name;
  std::string place;
};

struct Request {
  std::string file;
  Mention sequence;  // without a name: the last one in a `use`, or the only one
  bool bunched = false;
  Slicing slicing;
  std::vector<Mention> parameters;  // `pt`, variables of the file, or "element->attribute"
  std::vector<Mention> knobs;
  std::vector<Mention> observe;
  std::vector<AxisRange> axes;  // of the parameters
};

// Adds to `notes` what was skipped or assumed. Throws InputError.
std::shared_ptr<const Lattice> read_lattice(const Request& request, InputFiles& files,
                                            std::vector<std::string>& notes);

// The nodes of the graph that the ring needs, in an order in which they can be evaluated.
std::vector<NodeId> used_nodes(const Lattice& lattice);

}  // namespace tunescan::engine::lattice
