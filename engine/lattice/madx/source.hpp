// The files of a lattice, as words.
#pragma once

#include <deque>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/text/input_error.hpp"
#include "engine/text/input_files.hpp"

namespace tunescan::engine::lattice {

struct SourceFile;

struct Word {
  enum class Type : char { name, number, quoted, sign };

  std::string_view text;  // in lower case, and without quotes
  const SourceFile* file;
  int line;
  Type type;

  bool is(std::string_view sign) const { return type == Type::sign && text == sign; }
  bool is_name() const { return type == Type::name; }
  std::string place() const;
  [[noreturn]] void fail(const std::string& cause) const { throw InputError(place(), cause); }
  // For what MAD-X can do and this reader cannot.
  [[noreturn]] void refuse(const std::string& what) const;
};

using Words = std::span<const Word>;

// The text from the first word to the last, in its own letter case.
std::string as_written(Words words);

struct SourceFile {
  std::string name;   // among the input files
  std::string shown;  // in messages
  std::string text;
  std::string lower;
  std::vector<Word> words;
};

// Splits each file once, however often it is run.
class Sources {
 public:
  explicit Sources(InputFiles& files) : files_(files) {}

  const SourceFile& open(const std::string& name);
  // MAD-X looks in its working folder. That is taken to be the first file's, the caller's or the config's.
  const SourceFile& called(const std::string& name, const Word& call);
  std::size_t bytes() const { return bytes_; }

 private:
  InputFiles& files_;
  std::deque<SourceFile> opened_;
  std::size_t bytes_ = 0;
  std::size_t words_ = 0;
};

}  // namespace tunescan::engine::lattice
