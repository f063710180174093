// Chooses, among the named fields of JSON records or of a log's lines, those that hold the values.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "math/integers.hpp"
#include "text/refusal.hpp"

namespace rngauge {

/// Whether numbers count the records or tell the time, by going one way only. Random ones do not.
bool is_counting(std::span<const double> numbers);

/// The same for cells, which may be written as in "#12" or "12:".
bool is_counting(std::span<const std::string_view> cells);

bool is_log_level(std::string_view word);

/// Whether a header or a key says that it is over the data, which is then never left out.
bool is_value_name(std::string_view name);

/// What a sample holds under each name.
class Fields {
 public:
  void add(const std::string& name, std::string_view value, bool is_in_list = false);

  /// All the names, in the order in which they came.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  /// Those that occur most and all long lists, without counters, times and labels that never
  /// change.
  [[nodiscard]] std::vector<std::string> candidates() const;

  [[nodiscard]] u64 count(const std::string& name) const { return fields_.at(name).count; }

 private:
  struct Field {
    u64 count = 0;
    bool is_list = false;
    std::vector<std::string> values{};  ///< the first few hundred
  };

  std::vector<std::string> names_;
  std::map<std::string, Field> fields_;
};

/// For several candidates. `option_for` gives the option that picks one.
Ambiguity choice_of_fields(const std::string& input, std::string_view noun,
                           const std::vector<std::string>& names,
                           const std::function<std::string(const std::string&)>& option_for);

}  // namespace rngauge
