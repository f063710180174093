#include "stream/kept_domain.hpp"

#include "input/kinds/shape.hpp"
#include "input/stored_law.hpp"
#include "stream/archive.hpp"

namespace rngauge {
namespace {

/// As two doubles, since a long double has padding and differs between processors.
void keep_wide(Archive& archive, long double& wide) {
  auto high = static_cast<double>(wide);
  auto low = static_cast<double>(wide - high);
  archive(high, low);
  wide = static_cast<long double>(high) + low;
}

/// Field by field, which leaves the padding out.
template <typename T, typename KeepValue>
void keep_optional(Archive& archive, std::optional<T>& item, KeepValue&& keep_value) {
  if (archive.count(item ? 1 : 0) > 0) keep_value(item ? *item : item.emplace());
}

void keep_shape(Archive& archive, RecordShape& shape) {
  archive(shape.kind, shape.size, shape.names, shape.first_number, shape.width, shape.is_ordered,
          shape.are_cards, shape.starting_orders, shape.alphabet, shape.chances, shape.values,
          shape.records);
  shape.positions.resize(archive.count(shape.positions.size()));
  for (FreePosition& position : shape.positions) archive(position.column, position.alphabet);
}

void keep_domain(Archive& archive, SourceInfo& source, GivenKind& given) {
  archive(source.range, source.offset, source.distribution, source.kind, given.is_present,
          given.joins_ends);
  keep_optional(archive, source.exact_bits, archive);
  keep_optional(archive, source.scale, [&](Scale& scale) {
    keep_wide(archive, scale.zero);
    keep_wide(archive, scale.denominator);
  });
  auto shape = source.shape ? std::optional(*source.shape) : std::nullopt;
  keep_optional(archive, shape, [&](RecordShape& own) { keep_shape(archive, own); });
  auto precision = given.law ? std::optional(given.law->precision()) : std::nullopt;
  keep_optional(archive, precision, [&](Precision& own) {
    archive(own.is_float, own.decimals, own.digits, own.was_rounded_first);
  });
  if (!archive.is_loading()) return;
  if (shape) source.shape = std::make_shared<const RecordShape>(std::move(*shape));
  if (precision)
    given.law = std::make_shared<StoredLaw>(parse_distribution(source.distribution), *precision);
}

}  // namespace

std::string pack_domain(SourceInfo source, const GivenKind& given) {
  StringWriter writer;
  GivenKind copy = given;
  keep_domain(writer, source, copy);
  return writer.text();
}

UnpackedDomain unpack_domain(std::string_view packed) {
  StringReader reader(packed);
  UnpackedDomain domain;
  keep_domain(reader, domain.source, domain.given);
  return domain;
}

}  // namespace rngauge
