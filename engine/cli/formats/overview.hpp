// The lines that describe a study and what became of its cases.
#pragma once

#include "engine/archive/summary.hpp"
#include "engine/cli/commands/command.hpp"
#include "engine/cli/formats/text_table.hpp"

namespace tunescan::engine {

// The axes, with their values.
void add_grid(TextTable& table, const Study& study, Shard shard);
void add_summary(TextTable& table, const Summary& summary, const Problem& problem);
// Where the fixed point jumps between neighbouring cases, if it does.
void add_jump(TextTable& table, const Archive& archive);
// What r is where `subject`, which ends in a verb, is not symplectic.
void add_meaning_of_radius(TextTable& table, const std::string& heading, const std::string& subject);
// The file's name and size.
void add_archive(TextTable& table, const std::filesystem::path& path);

// Prints what `run` and `merge` end with. It is a failure if a whole, finished archive has no result.
Exit report_outcome(const std::filesystem::path& archive, const Study& study, Shard shard,
                    const Summary& summary, Console& console);

}  // namespace tunescan::engine
