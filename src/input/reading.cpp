#include "input/reading.hpp"

#include <algorithm>
#include <bit>

#include "input/rank_map.hpp"
#include "input/unit_grid.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

class BitPatternMap final : public RealMap {
 public:
  void describe(SourceInfo& /*info*/) const override {}
  bool map(double x, u64& value, Given* /*given*/) override {
    value = std::bit_cast<u64>(x);
    return true;
  }
  [[nodiscard]] std::string complaint(double /*x*/) const override { return ""; }
};

/// Takes the values of table(values=[H,T]) out of the spec, if they are no numbers.
std::string take_named_values(Spec& spec, bool are_symbols) {
  const auto values =
      std::find_if(spec.parameters.begin(), spec.parameters.end(),
                   [](const auto& each) { return same_name(each.first, "values"); });
  if (!same_name(spec.name, "table") || values == spec.parameters.end() ||
      !values->second.starts_with('[') || !values->second.ends_with(']') ||
      (!are_symbols && is_made_of(values->second, "0123456789[],.+-*/^() eE_")))
    return "";
  std::string names = values->second.substr(1, values->second.size() - 2);
  spec.parameters.erase(values);
  return names;
}

}  // namespace

Declarations declarations_of(const InputOptions& options) {
  Declarations declared{.column = options.column,
                        .values_needed = options.values_needed.value_or(~u64{0}),
                        .needs_no_range = options.needs_no_range,
                        .alphabet = options.alphabet,
                        .match = options.match};
  declared.is_noise = options.is_noise;
  if (!options.range.empty()) declared.range = parse_range(options.range);
  if (!options.kind.empty()) declared.kind = parse_kind(options.kind);
  if (!options.bits.empty()) declared.bits = parse_bits(options.bits);
  if (!options.distribution.empty()) {
    if (declared.range) refuse("--range is for uniform values; leave it out with --distribution");
    if (declared.bits) refuse("--bits is for uniform values; leave it out with --distribution");
    Spec spec = parse_spec(options.distribution);
    const std::string names = take_named_values(spec, declared.kind == RecordKind::symbols);
    if (!names.empty()) declared.alphabet = names;
    declared.distribution = build_distribution(spec);
  }
  return declared;
}

std::unique_ptr<RealMap> Declarations::map_for(std::span<const StoredReal> sample,
                                               SourceInfo& info) const {
  if (is_noise)
    refuse(
        "{}: entropy needs whole numbers or symbols, and these are reals; give the source's raw "
        "samples",
        printable(info.name));
  if (needs_no_range && !distribution) return std::make_unique<BitPatternMap>();
  sample = sample.first(std::min<size_t>(sample.size(), 32768));
  std::unique_ptr<RealMap> map = with_origin(printable(info.name), [&] {
    return distribution ? make_rank_map(distribution, sample) : find_unit_grid(sample, range);
  });
  map->describe(info);
  return map;
}

IntegerRange Declarations::range_for(std::span<const i128> sample, SourceInfo& info) const {
  if (range) return *range;
  if (bits) return {-i128{pow2(63)}, low_mask(64)};
  info.is_range_assumed = true;
  if (is_noise) {
    const bool is_signed =
        std::all_of(sample.begin(), sample.end(), [](i128 x) { return x < pow2(63); });
    return is_signed ? IntegerRange{-i128{pow2(63)}, low_mask(63)} : IntegerRange{0, low_mask(64)};
  }
  try {
    const IntegerRange assumed = assume_range(sample, info.name);
    if (!sample.empty()) info.assumptions.push_back(range_assumption(assumed, "the values"));
    return assumed;
  } catch (const Error&) {
    if (!needs_no_range) throw;
    const auto [least, most] = std::minmax_element(sample.begin(), sample.end());
    const i128 spread = *most - *least;
    return {std::max(*least - spread, *least < 0 ? -i128{pow2(63)} : 0),
            std::min<i128>(*most + spread, low_mask(*least < 0 ? 63 : 64))};
  }
}

SourceInfo InputSource::info() const {
  SourceInfo info = description;
  for (std::string& remark : stream_.supply().remarks()) info.remarks.push_back(std::move(remark));
  return info;
}

size_t InputSource::read_given(std::span<u64> values, Given* given) {
  if (!late_error_.empty()) return 0;
  const size_t count = decode(values, given);
  if (field_) field_->cut(values.first(count));
  return count;
}

bool InputSource::end_at(u64 line, const std::string& fault) {
  late_error_ = stream_.supply().place(line) + ": " + fault;
  return false;
}

void InputSource::finish() {
  stream_.supply().finish();
  if (!late_error_.empty()) throw LateError(late_error_);
}

}  // namespace rngauge
