// tunescan export: results in the formats of other programs.
#include <fmt/format.h>

#include <algorithm>

#include "engine/cli/formats/csv.hpp"
#include "engine/cli/formats/json.hpp"
#include "engine/cli/formats/tfs.hpp"
#include "engine/cli/options.hpp"
#include "engine/cli/output.hpp"
#include "engine/map_files/map_writer.hpp"
#include "engine/text/input_error.hpp"
#include "engine/text/suggest.hpp"
#include "kernels/monomials.hpp"

namespace tunescan::engine {
namespace {

MapFormat map_format(const std::string& name) {
  if (name == "dace") return MapFormat::dace;
  if (name == "cosy") return MapFormat::cosy;
  if (name == "madng" || name == "mad-ng") return MapFormat::mad_ng;
  throw InputError("--format", "unknown format '" + name + "'" +
                                   suggestion(name, {"csv", "json", "tfs", "dace", "cosy", "madng"}));
}

MapTable table_of(const Archive& archive, Case chosen, const std::string& quantity) {
  const Quantity* found = archive.find(chosen.order, quantity);
  if (found == nullptr || found->dimensions != std::vector<std::string>{"component", "monomial"}) {
    throw InputError("--quantity", "'" + quantity + "' is not a map; export it as csv or json");
  }
  const StoredCase stored(archive, chosen);
  const std::vector<da::DoubleDouble> values = stored.precise(quantity);
  if (!std::all_of(values.begin(), values.end(), [](da::DoubleDouble value) { return isfinite(value); })) {
    throw std::runtime_error(fmt::format("the case {} has no complete {}: its status is {}",
                                         describe(archive.study(), chosen), quantity, name(stored.status())));
  }
  const da::Monomials monomials(archive.study().problem.system.series_variables(), chosen.order);
  MapTable table{monomials.variables(), chosen.order, {}};
  table.components.resize(values.size() / monomials.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const da::Powers powers = monomials.powers(i % monomials.size());
    table.components[i / monomials.size()].push_back({{powers.begin(), powers.end()}, values[i]});
  }
  return table;
}

class ExportCommand : public Command {
 public:
  Usage usage() override {
    return {"export",
            "Write tunes as CSV, JSON or TFS, or a map for DACE, COSY or MAD-NG",
            {archive_option(archive_),
             {"--format", "FORMAT",
              "csv, json, tfs, dace, cosy or madng; by default the file's .json or .tfs, else csv", &format_},
             where_option(where_),
             {"--quantity", "NAME", "The dataset; by default tune for csv and tfs, all for json, else map",
              &quantities_},
             {"-o,--output", "FILE", "The file to write; by default the standard output", &output_},
             force_option(force_)},
            {"tunescan export governor.h5 --where order=21 -o tunes.csv",
             "tunescan export governor.h5 --where k=2,time=1 --format json",
             "tunescan export lattice.h5 --where ksf=1,ksd=-2 -o optics.tfs",
             "tunescan export governor.h5 --where k=2,time=1,order=11 --format dace --quantity transform"}};
  }

  Exit run(Console& /*console*/) override {
    const Archive archive(archive_);
    const Selection selection(archive.study(), where_);
    if (format_.empty())
      format_ = output_.ends_with(".json") ? "json" : output_.ends_with(".tfs") ? "tfs" : "csv";
    const bool optics = format_ == "tfs" && quantities_.empty() &&
                        archive.find(selection.first().order, Dataset::observed_s) != nullptr;
    if (format_ != "json" && !optics) {
      if (quantities_.size() > 1) throw InputError("--quantity", "only json holds more than one dataset");
      if (quantities_.empty()) quantities_ = {format_ == "csv" || format_ == "tfs" ? "tune" : "map"};
    }
    for (const std::string& quantity : quantities_) require_quantity(archive, quantity);
    std::error_code absent;
    if (std::filesystem::equivalent(archive_, output_, absent)) {
      throw InputError(output_, "the export cannot take the place of its archive");
    }
    write_output(output_, force_, [&](std::ostream& out) {
      if (format_ == "json") return write_json(out, archive, &selection, quantities_);
      if (format_ == "csv") return write_csv(out, archive, selection, quantities_[0]);
      if (optics) return write_optics_tfs(out, archive, selection);
      if (format_ == "tfs") return write_tfs(out, archive, selection, quantities_[0]);
      const MapFormat format = map_format(format_);
      out << write_map(table_of(archive, selection.only(), quantities_[0]), format,
                       archive.study().problem.system.map_variables());
    });
    return Exit::done;
  }

 private:
  std::string archive_;
  std::string format_;
  std::vector<std::string> where_;
  std::vector<std::string> quantities_;
  std::string output_;
  bool force_ = false;
};

}  // namespace

std::unique_ptr<Command> export_command() { return std::make_unique<ExportCommand>(); }

}  // namespace tunescan::engine
