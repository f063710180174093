// NumPy's .npy format, versions 1 to 3: a magic string, a header that is a Python dictionary, data.
#include <charconv>

#include "input/recognisers.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr size_t longest_header = 65536;

/// What follows 'key': in the header.
std::string_view after_key(std::string_view header, std::string_view key) {
  const size_t colon = header.find(':', header.find(key));
  return colon == std::string_view::npos ? "" : trim(header.substr(colon + 1));
}

/// The product of a tuple such as (3, 4), if it is one and the product is of a sane size.
std::optional<u64> element_count(std::string_view shape) {
  if (!shape.starts_with('(')) return std::nullopt;
  u64 count = 1;
  do {
    shape = trim(shape.substr(1));
    u64 side = 1;
    const auto [end, error] = std::from_chars(shape.data(), shape.data() + shape.size(), side);
    if (error == std::errc::result_out_of_range || u128{count} * side > pow2(60)) {
      return std::nullopt;
    }
    count *= side;
    shape = trim(shape.substr(end - shape.data()));
  } while (shape.starts_with(','));
  return shape.starts_with(')') ? std::optional(count) : std::nullopt;
}

}  // namespace

void recognise_npy(Opening& input) {
  if (input.format ? input.format->kind != Format::Kind::npy
                   : !input.start().starts_with("\x93NUMPY"))
    return;
  refuse_options_for_text(input);
  const std::string name = input.name();
  if (!input.declared.column.empty()) {
    refuse("{}: --column is for text; save the column as an array of its own", name);
  }
  ByteStream& stream = input.stream;
  std::string_view bytes = stream.peek(12);
  if (bytes.size() < 12 || !bytes.starts_with("\x93NUMPY") || bytes[6] < 1 || bytes[6] > 3) {
    refuse(
        "{}: offset 0: this is no NumPy file of version 1 to 3; leave --format out, or save it "
        "with numpy.save",
        name);
  }
  const size_t start = bytes[6] == 1 ? 10 : 12;
  size_t length = 0;
  for (size_t i = start; i-- > 8;) length = length * 256 + static_cast<u8>(bytes[i]);
  if (length > longest_header) {
    refuse("{}: offset 8: the header takes {} bytes, past the limit of {}; the file is damaged",
           name, with_commas(length), with_commas(longest_header));
  }
  bytes = stream.peek(start + length);
  if (bytes.size() < start + length) {
    refuse("{}: offset {}: the file ends within its header; it was cut short", name, bytes.size());
  }
  const std::string header(bytes.substr(start, length));
  stream.consume(start + length);

  const std::string_view type = after_key(header, "descr");
  const std::optional<u64> count = element_count(after_key(header, "shape"));
  if (type.size() < 5 || !count) {
    refuse("{}: offset {}: the header {} has no type or no shape; the file is damaged", name, start,
           quote(trim(header)));
  }
  const char letter = type[2];
  const Format format{.kind = letter == 'f' ? Format::Kind::real : Format::Kind::word,
                      .bytes = type[3] - '0',
                      .is_big_endian = type[1] == '>',
                      .is_signed = letter == 'i' || letter == 'b'};
  const std::string_view sizes = letter == 'f'                       ? "48"
                                 : letter == 'u' || format.is_signed ? "1248"
                                                                     : "";
  if (type[4] != type[0] || sizes.find(type[3]) == std::string_view::npos) {
    refuse("{}: an array of type {} cannot be tested; save integers, float32 or float64", name,
           printable(type.substr(0, std::min<size_t>(type.find(','), 40))));
  }
  const bool is_by_columns = after_key(header, "fortran_order").starts_with("True");
  if (is_by_columns)
    input.assumptions.emplace_back("the array's own order, which is column by column");
  const std::string_view shape = after_key(header, "shape");
  const u64 rows =
      element_count(std::string(shape.substr(0, shape.find_first_of(",)"))) + ")").value_or(1);
  const u64 columns = is_by_columns || rows == 0 ? 1 : *count / rows;
  if (input.declared.wants_columns && columns > most_parallel_streams) {
    refuse(
        "{}: the array has {}, past the limit of {} streams; transpose it, so that each stream is "
        "a column",
        name, count_of(columns, "column"), with_commas(most_parallel_streams));
  }
  input.source = read_binary(std::move(stream), format, input.declared,
                             {.count = count, .fills_words = false, .columns = columns});
}

}  // namespace rngauge
