#include "input/recognisers.hpp"

#include "input/bit_field.hpp"
#include "platform/command.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {

Opening::Opening(std::unique_ptr<ByteSupply> supply, const InputOptions& options)
    : stream(std::move(supply)),
      declared(declarations_of(options)),
      is_format_certain(options.is_format_certain) {
  if (!options.format.empty()) format = parse_format(options.format);
  stream.supply().stop = options.stop;
  stream.deadline = options.deadline;
}

std::string Opening::start() {
  constexpr size_t most = 4096;
  return std::string(
      stream.peek(std::clamp<u64>(declared.values_needed, 16, most)).substr(0, most));
}

const TextSample& Opening::sample() {
  if (!sample_) sample_ = sample_text(stream, sample_bytes, declared.values_needed);
  return *sample_;
}

void Opening::skip(size_t bytes) {
  stream.consume(bytes);
  sample_.reset();
}

std::string Opening::name() const { return printable(stream.supply().name); }

InputPointer recognise(Opening input) {
  constexpr std::array recognisers{recognise_container, recognise_npy,     recognise_wav,
                                   recognise_banner,    recognise_binary,  recognise_encoding,
                                   recognise_match,     recognise_dump,    recognise_constant,
                                   recognise_matlab,    recognise_nested,  recognise_timestamps,
                                   recognise_log,       recognise_records, recognise_numbers};
  const std::optional<IntegerRange> field_range =
      input.declared.bits ? std::exchange(input.declared.range, std::nullopt) : std::nullopt;
  for (const auto& recogniser : recognisers) {
    if (!input.source) recogniser(input);
  }
  SourceInfo& info = input.source->description;
  info.assumptions.insert(info.assumptions.begin(), input.assumptions.begin(),
                          input.assumptions.end());
  if (!input.columns.empty()) info.columns = input.columns;
  if (input.declared.bits)
    input.source->keep_bits(BitField(*input.declared.bits, field_range, info));
  return std::move(input.source);
}

InputPointer read_input(std::unique_ptr<ByteSupply> supply, const InputOptions& options) {
  return recognise(Opening(std::move(supply), options));
}

std::unique_ptr<Source> open_file(const std::string& path, const InputOptions& options) {
  return read_input(supply_file(path), options);
}

std::unique_ptr<Source> open_command(const std::string& command, const InputOptions& options,
                                     std::chrono::duration<double> patience) {
  return read_input(supply_command(command, patience), options);
}

std::unique_ptr<Source> make_records(std::function<std::string()> next, const InputOptions& options,
                                     std::string name) {
  Opening input(supply_lines(std::move(name), std::move(next)), options);
  input.is_unwrapped = true;
  input.format = input.format.value_or(Format{});
  return recognise(std::move(input));
}

}  // namespace rngauge
