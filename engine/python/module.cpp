// tunescan._engine: the public C++ interface for Python. scripts/tunescan/_engine.pyi has its types.
// Every long call releases the GIL. Python sees Ctrl-C when `progress` is called, and its exception stops the
// call.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <chrono>
#include <future>
#include <mutex>
#include <stdexcept>
#include <utility>

#include "tunescan/study.hpp"

namespace {

namespace nb = nanobind;
using tunescan::Array;
using tunescan::Results;
using tunescan::Study;

template <class Number, std::size_t Rank>
using Given = nb::ndarray<const Number, nb::ndim<Rank>, nb::c_contig, nb::device::cpu>;
using Progress = std::function<void(std::uint64_t, std::uint64_t)>;
using Texts = std::vector<std::string>;
using Unlocked = nb::call_guard<nb::gil_scoped_release>;

// A message may hold the name of a file, which need not be UTF-8.
nb::object message(const std::string& text) {
  return nb::steal(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "backslashreplace"));
}

nb::list messages(const Texts& texts) {
  nb::list list;
  for (const std::string& text : texts) list.append(message(text));
  return list;
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const std::invalid_argument& error) {
    PyErr_SetObject(PyExc_ValueError, message(error.what()).ptr());
  } catch (const std::runtime_error& error) {
    PyErr_SetObject(PyExc_RuntimeError, message(error.what()).ptr());
  }
}

// Without a copy. It may be changed, since nothing else reads a case's values, and integers get converted.
nb::ndarray<nb::numpy, double> numpy_view(const Array& array) {
  using Storage = decltype(array.storage);
  const nb::capsule owner(new Storage(array.storage),
                          [](void* kept) noexcept { delete static_cast<Storage*>(kept); });
  return {const_cast<double*>(array.storage.get()), array.shape.size(), array.shape.data(), owner};
}

std::optional<Results> solve(const Study& study, const std::map<std::string, Given<double, 1>>& columns,
                             std::optional<int> order, int threads, const Progress& progress) {
  tunescan::Points points;
  for (const auto& [name, values] : columns)
    points[name].assign(values.data(), values.data() + values.size());
  return study.solve(points, {.order = order, .threads = threads, .progress = progress});
}

std::optional<Results> normal_forms(const Given<double, 3>& coefficients, const Given<int, 2>& exponents,
                                    double uncertainty, const Texts& settings, std::optional<int> order,
                                    int threads, const Progress& progress) {
  return tunescan::normal_forms({static_cast<int>(coefficients.shape(1)),
                                 static_cast<int>(exponents.shape(1)),
                                 {exponents.data(), exponents.size()},
                                 {coefficients.data(), coefficients.size()},
                                 uncertainty},
                                settings, {.order = order, .threads = threads, .progress = progress});
}

// A scan reports no progress while it lays out or compresses a file, so it gets a thread and this one
// watches.
nb::tuple scan(const Study& study, const std::filesystem::path& output, tunescan::Existing existing,
               int threads, const Progress& progress, const nb::callable& warn) {
  std::atomic<bool> stop = false;
  std::mutex mutex;
  std::pair<std::uint64_t, std::uint64_t> counts;
  Texts warnings;
  const tunescan::ScanOptions options{.output = output,
                                      .existing = existing,
                                      .threads = threads,
                                      .stop = &stop,
                                      .progress =
                                          [&](std::uint64_t done, std::uint64_t total) {
                                            const std::lock_guard lock(mutex);
                                            counts = {done, total};
                                          },
                                      .warn =
                                          [&](const std::string& text) {
                                            const std::lock_guard lock(mutex);
                                            warnings.push_back(text);
                                          }};
  auto running = std::async(std::launch::async, [&] { return study.scan(options); });
  try {
    for (bool ended = false; !ended;) {
      {
        const nb::gil_scoped_release unlocked;
        ended = running.wait_for(std::chrono::milliseconds(20)) == std::future_status::ready;
      }
      std::unique_lock lock(mutex);
      const auto [done, total] = counts;
      const Texts fresh = std::exchange(warnings, {});
      lock.unlock();
      for (const std::string& text : fresh) warn(message(text));
      progress(done, total);
    }
  } catch (...) {
    stop = true;
    const nb::gil_scoped_release unlocked;
    running.wait();
    throw;
  }
  const tunescan::ScanSummary summary = running.get().value();
  std::map<std::string, std::uint64_t> cases;
  for (const auto& [status, count] : summary.cases) cases.emplace(name(status), count);
  return nb::make_tuple(summary.archive, cases);
}

Texts status_names() {
  Texts names;
  for (int status = 0; status <= static_cast<int>(tunescan::Status::inaccurate); ++status)
    names.emplace_back(name(static_cast<tunescan::Status>(status)));
  return names;
}

}  // namespace

NB_MODULE(_engine, module) {
  nb::register_exception_translator(translate);
  module.attr("statuses") = status_names();
  nb::enum_<tunescan::Existing>(module, "Existing")
      .value("refuse", tunescan::Existing::refuse)
      .value("replace", tunescan::Existing::replace)
      .value("resume", tunescan::Existing::resume);
  nb::class_<Array>(module, "Array")
      .def_ro("description", &Array::description)
      .def_ro("dimensions", &Array::dimensions)
      .def_ro("integer", &Array::integer)
      .def("values", numpy_view);
  nb::class_<Results>(module, "Results")
      .def_ro("order", &Results::order)
      .def_ro("points", &Results::points)
      .def_ro("datasets", &Results::datasets)
      .def_ro("labels", &Results::labels);
  nb::class_<Study>(module, "Study")
      .def_static(
          "from_file",
          [](const std::filesystem::path& config, const Texts& overrides) {
            return Study(config, overrides);
          },
          Unlocked())
      .def_static("from_text", &Study::from_text, Unlocked())
      .def("warnings", [](const Study& study) { return messages(study.warnings()); })
      .def("solve", solve, nb::arg("columns"), nb::arg("order").none(), nb::arg("threads"),
           nb::arg("progress"), Unlocked())
      .def("scan", scan);
  module.def("normal_forms", normal_forms, nb::arg("coefficients"), nb::arg("exponents"),
             nb::arg("uncertainty"), nb::arg("settings"), nb::arg("order").none(), nb::arg("threads"),
             nb::arg("progress"), Unlocked());
}
