// The module rngauge._core: the public API, for the package beside this file.
#include <pybind11/chrono.h>
#include <pybind11/functional.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <chrono>
#include <memory>

#include "rngauge/entropy.hpp"
#include "rngauge/error.hpp"
#include "rngauge/named_source.hpp"
#include "rngauge/several.hpp"

namespace py = pybind11;

namespace rngauge::python {
namespace {

/// Something of Python's, which a thread may let go of without holding the interpreter's lock.
template <typename T>
std::shared_ptr<T> shared(T object) {
  return {new T(std::move(object)), [](T* held) {
            const py::gil_scoped_acquire lock;
            delete held;
          }};
}

/// A source on its way to the one run that will own it.
struct Opened {
  std::unique_ptr<Source> source;
  std::optional<Seeding> seeding{};
};

/// NumPy's bitgen_t, which is what a BitGenerator's capsule points to.
struct BitGenerator {
  void* state;
  std::uint64_t (*next_uint64)(void*);
};

class BitGeneratorSource final : public Source {
 public:
  BitGeneratorSource(const py::object& owner, std::string name)
      : owner_(shared(owner)),
        name_(std::move(name)),
        generator_(static_cast<BitGenerator*>(
            PyCapsule_GetPointer(owner.attr("capsule").ptr(), "BitGenerator"))) {
    if (generator_ == nullptr) throw py::error_already_set();
  }

  [[nodiscard]] SourceInfo info() const override { return {.name = name_}; }

  size_t read(std::span<std::uint64_t> values) override {
    for (std::uint64_t& value : values) value = generator_->next_uint64(generator_->state);
    return values.size();
  }

 private:
  std::shared_ptr<py::object> owner_;
  std::string name_;
  BitGenerator* generator_;
};

Opened open_chunks(const py::function& next, bool is_finite, const InputOptions& options,
                   const std::string& name) {
  const auto read =
      [next = shared(next),
       chunk = std::make_shared<std::pair<std::string, size_t>>()](std::span<char> bytes) {
        auto& [text, used] = *chunk;
        if (used == text.size()) {
          const py::gil_scoped_acquire lock;
          text = py::bytes((*next)());
          used = 0;
        }
        const size_t count = text.copy(bytes.data(), bytes.size(), used);
        used += count;
        return count;
      };
  return {open_bytes(read, is_finite ? Extent::finite : Extent::endless, options, name)};
}

/// The caller keeps the array alive.
Opened open_buffer(const py::buffer& buffer, char kind, const InputOptions& options,
                   const std::string& name) {
  const py::buffer_info view = buffer.request();
  return {open_array({.data = view.ptr,
                      .count = static_cast<size_t>(view.size),
                      .bytes_each = static_cast<size_t>(view.itemsize),
                      .is_real = kind == 'f',
                      .is_signed = kind == 'i'},
                     options, name)};
}

/// Lets Ctrl-C through, without asking for the lock after every block.
std::function<void()> signal_check() {
  using Clock = std::chrono::steady_clock;
  return [next = Clock::now()]() mutable {
    if (Clock::now() < next) return;
    const py::gil_scoped_acquire lock;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    next = Clock::now() + std::chrono::milliseconds(100);
  };
}

Options interruptible(Options options) {
  options.on_progress = [check = signal_check()](const Progress&) { check(); };
  return options;
}

/// Calls a function of Python's that gives an Opened, from any thread.
template <typename... Arguments>
std::function<std::unique_ptr<Source>(Arguments...)> opener(const py::function& open) {
  return [open = shared(open)](Arguments... arguments) {
    const py::gil_scoped_acquire lock;
    const py::object opened = (*open)(arguments...);
    return std::move(opened.cast<Opened&>().source);
  };
}

template <typename Work>
auto unlocked(Work&& work) {
  const py::gil_scoped_release release;
  return work();
}

template <typename Record>
void declare_record(py::module_& module, const char* name) {
  py::class_<Record>(module, name)
      .def("text", [](const Record& record) { return to_text(record); })
      .def("json", [](const Record& record) { return to_json(record); })
      .def("html", [](const Record& record) { return to_html(record); })
      .def("save",
           [](const Record& record, const std::string& path) { write_report(record, path); });
}

void declare_options(py::module_& module) {
  py::class_<InputOptions>(module, "InputOptions")
      .def(py::init())
      .def_readwrite("format", &InputOptions::format)
      .def_readwrite("range", &InputOptions::range)
      .def_readwrite("column", &InputOptions::column)
      .def_readwrite("distribution", &InputOptions::distribution)
      .def_readwrite("kind", &InputOptions::kind)
      .def_readwrite("alphabet", &InputOptions::alphabet)
      .def_readwrite("match", &InputOptions::match)
      .def_readwrite("bits", &InputOptions::bits)
      .def_readwrite("values_needed", &InputOptions::values_needed)
      .def_readwrite("is_noise", &InputOptions::is_noise);
  py::class_<Options>(module, "Options")
      .def(py::init())
      .def_readwrite("battery", &Options::battery)
      .def_readwrite("tests", &Options::tests)
      .def_readwrite("values", &Options::values)
      .def_readwrite("bytes", &Options::bytes)
      .def_readwrite("max_time", &Options::max_time)
      .def_readwrite("alpha", &Options::alpha)
      .def_readwrite("strict", &Options::strict)
      .def_readwrite("keep_going", &Options::keep_going)
      .def_readwrite("threads", &Options::threads)
      .def_readwrite("sequences", &Options::sequences)
      .def_readwrite("sequence_bits", &Options::sequence_bits)
      .def_readwrite("same_stream", &Options::same_stream)
      .def_readwrite("memory", &Options::memory)
      .def_readwrite("replicas", &Options::replicas)
      .def_readwrite("state", &Options::state)
      .def_readwrite("baseline", &Options::baseline)
      .def("set_shard", [](Options& options, unsigned number, unsigned count) {
        options.shard = Shard{number, count};
      });
}

void declare_sources(py::module_& module) {
  const py::class_<Opened> opened(module, "Opened");
  module.def("open_bit_generator", [](const py::object& owner, const std::string& name) {
    return Opened{std::make_unique<BitGeneratorSource>(owner, name)};
  });
  module.def("open_chunks", open_chunks);
  module.def("open_buffer", open_buffer);
  module.def("open_file", [](const std::string& path, const InputOptions& options) {
    return Opened{open_file(path, options)};
  });
  py::class_<NamedSource>(module, "NamedSource")
      .def(py::init(
          [](const std::string& name, const InputOptions& input, std::optional<std::string> seed) {
            return find_source(name, {.input = input, .seed = std::move(seed)});
          }))
      .def_property_readonly("reads_input", &NamedSource::reads_input)
      .def_property_readonly("takes_seed", &NamedSource::takes_seed)
      .def("open", [](const NamedSource& named) {
        return Opened{named.open(), named.seeding};
      });
}

void declare_runs(py::module_& module) {
  module.def("test", [](Opened& opened, const Options& options) {
    return unlocked([&] {
      return test(*opened.source, opened.seeding ? &*opened.seeding : nullptr,
                  interruptible(options), *prepare_battery(options));
    });
  });
  module.def("test_streams",
             [](const py::function& open, std::uint64_t seed, const Options& options) {
               const SourceFactory factory = opener<std::uint64_t>(open);
               return unlocked([&] { return test_streams(factory, seed, interruptible(options)); });
             });
  module.def("compare", [](const std::vector<py::function>& opens, const Options& options) {
    std::vector<StreamOpener> sources(opens.size());
    std::transform(opens.begin(), opens.end(), sources.begin(), opener<>);
    return unlocked([&] { return compare(sources, interruptible(options)); });
  });
  module.def("entropy", [](Opened& opened, std::optional<double> claim, bool iid, Opened* restart,
                           std::optional<std::uint64_t> values, unsigned threads) {
    const EntropyOptions options{.claim = claim,
                                 .iid = iid,
                                 .restart = restart != nullptr ? restart->source.get() : nullptr,
                                 .values = values,
                                 .threads = threads,
                                 .on_progress = signal_check()};
    return unlocked([&] { return assess_entropy(*opened.source, options); });
  });
}

}  // namespace
}  // namespace rngauge::python

// NOLINTNEXTLINE: the macro's own code
PYBIND11_MODULE(_core, module) {
  using namespace rngauge;
  using namespace rngauge::python;
  py::register_exception<Error>(module, "Error", PyExc_ValueError);
  module.attr("version") = version();
  declare_record<Report>(module, "Report");
  declare_record<Comparison>(module, "Comparison");
  declare_record<EntropyReport>(module, "EntropyReport");
  module.def("parse_report", parse_report);
  module.def("read_report", read_report);
  declare_options(module);
  declare_sources(module);
  declare_runs(module);
}
