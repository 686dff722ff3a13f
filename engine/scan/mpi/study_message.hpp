// A study on its way from one rank to another, as the texts that it was read from.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/config/study.hpp"
#include "engine/scan/mpi/link.hpp"

namespace tunescan::engine {

inline void put_study(Message& message, const Study& study) {
  message.put_list(study.text);
  message.put_list(study.map_text);
  message.put_list(study.identity);
  const std::vector<std::string>& names = study.inputs.names();
  message.put(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) {
    message.put_list(names[i]);
    message.put_list(study.inputs.text(i));
  }
}

inline Study take_study(Message& message) {
  const auto config = message.take_list<std::string>();
  const auto map_text = message.take_list<std::string>();
  const auto identity = message.take_list<std::string>();
  std::vector<std::string> names(message.take<std::size_t>());
  const auto texts = std::make_shared<std::vector<std::string>>();
  for (std::string& name : names) {
    name = message.take_list<std::string>();
    texts->push_back(message.take_list<std::string>());
  }
  const auto fetch = [texts](std::size_t index) { return texts->at(index); };
  return restore_study("the config", config, map_text, InputFiles::kept(std::move(names), fetch), identity);
}

}  // namespace tunescan::engine
