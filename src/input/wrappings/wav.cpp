// Uncompressed sound in a WAV file: chunks that each have a name of four letters and a length.
#include "input/numeral.hpp"
#include "input/recognisers.hpp"
#include "input/wrappings/content.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

constexpr u64 longest_wav_header = pow2(24);

u64 little_endian(std::string_view bytes, size_t at, size_t width) {
  u64 number = 0;
  for (size_t i = width; i-- > 0;) number = number << 8 | static_cast<u8>(bytes[at + i]);
  return number;
}

struct Sound {
  Format format{};
  size_t channels = 0;
  std::vector<size_t> kept{};   ///< the channels that are read
  std::optional<u64> length{};  ///< of the samples in bytes, where the header gives it
};

class SampleFilter final : public Filter {
 public:
  SampleFilter(ByteStream inner, Sound sound)
      : Filter(std::move(inner)), sound_(std::move(sound)) {}

 private:
  bool step(std::string& out) override {
    const size_t width = sound_.format.bytes;
    const size_t frame = width * sound_.channels;
    const u64 left = sound_.length.value_or(~u64{0}) - read_;
    const std::string_view bytes = left < frame ? "" : inner_.peek(frame).substr(0, left);
    if (bytes.size() < frame) {
      check_end(left, frame);
      return false;
    }
    const size_t length = bytes.size() - bytes.size() % frame;
    for (size_t at = 0; at < length; at += frame) {
      for (const size_t channel : sound_.kept) out += bytes.substr(at + channel * width, width);
    }
    inner_.consume(length);
    read_ += length;
    return true;
  }

  void check_end(u64 left, size_t frame) {
    if (!sound_.length || inner_.was_cut_short()) return;
    if (left >= frame) {
      remark_ = fmt::format("The header promises {} of sound, and the file holds {}.",
                            count_of(*sound_.length / frame, "frame"), with_commas(read_ / frame));
      return;
    }
    // Chunks of tags may follow the sound.
    for (u64 skipped = left + *sound_.length % 2; skipped <= longest_wav_header;) {
      const std::string_view rest = inner_.peek(skipped + 8);
      if (rest.size() < skipped + 8) return;
      const std::string_view tag = rest.substr(skipped, 4);
      if (printable(tag) != tag || tag == "RIFF" || tag == "data") break;
      const u64 length = little_endian(rest, skipped + 4, 4);
      skipped += 8 + length + length % 2;
    }
    refuse(
        "{}: more data follows the {} that the header promises; save the sound again as one file",
        printable(name), count_of(*sound_.length / frame, "frame"));
  }

  [[nodiscard]] std::string remark() const override { return remark_; }

  Sound sound_;
  u64 read_ = 0;
  std::string remark_;
};

void read_format_chunk(std::string_view chunk, Sound& sound, const std::string& name) {
  constexpr u64 integers = 1;
  constexpr u64 reals = 3;
  constexpr u64 extended = 0xfffe;
  if (chunk.size() < 16) return;
  u64 coding = little_endian(chunk, 0, 2);
  if (coding == extended && chunk.size() >= 26) coding = little_endian(chunk, 24, 2);
  const auto bytes = static_cast<int>(divide_up(little_endian(chunk, 14, 2), 8));
  if (coding == integers ? bytes < 1 || bytes > 4 : coding != reals || (bytes != 4 && bytes != 8)) {
    refuse("{}: this sound is compressed; save it as PCM", name);
  }
  sound.format = {.kind = coding == reals ? Format::Kind::real : Format::Kind::word,
                  .bytes = bytes,
                  .is_signed = coding == integers && bytes > 1};
  sound.channels = little_endian(chunk, 2, 2);
}

/// Leaves the stream at the first sample.
Sound read_wav_header(Opening& input) {
  Sound sound;
  ByteStream& stream = input.stream;
  stream.consume(12);
  for (std::string_view bytes; (bytes = stream.peek(8)).size() >= 8;) {
    const u64 length = little_endian(bytes, 4, 4);
    if (bytes.starts_with("data") && sound.channels > 0) {
      // A program that writes to a pipe cannot know the length, and puts 0 or nearly 2^31 or 2^32.
      if (length > 0 && length % pow2(31) < pow2(31) - pow2(13) && length != pow2(31))
        sound.length = length;
      stream.consume(8);
      return sound;
    }
    const u64 whole = 8 + length + length % 2;
    if (stream.offset() + whole > longest_wav_header || (bytes = stream.peek(whole)).size() < whole)
      break;
    if (bytes.starts_with("fmt ")) read_format_chunk(bytes.substr(8, length), sound, input.name());
    stream.consume(whole);
  }
  refuse("{}: no sound follows the header within the limit of {} bytes; the file is damaged",
         input.name(), with_commas(longest_wav_header));
}

}  // namespace

void recognise_wav(Opening& input) {
  if (input.format || !is_wav(input.start())) return;
  refuse_options_for_text(input);
  Sound sound = read_wav_header(input);
  const std::string& column = input.declared.column;
  if (column.empty() && sound.channels > 1 && !input.declared.wants_columns) {
    throw Ambiguity(fmt::format("{}: this sound has {} channels", input.name(), sound.channels),
                    {{"--column 1", "the first channel"},
                     {"--column all", "their samples in turn"},
                     {"--parallel", "each channel, and how they are related"}});
  }
  for (size_t i = 0; (column.empty() || column == "all") && i < sound.channels; ++i)
    sound.kept.push_back(i);
  for (const std::string_view part :
       sound.kept.empty() ? split_at(column, ',') : std::vector<std::string_view>()) {
    const i128 number = read_integer(part, {}).value_or(0);
    if (number < 1 || number > sound.channels) {
      refuse("{}: there is no channel {}; give --column a number from 1 to {}", input.name(),
             quote(part), sound.channels);
    }
    sound.kept.push_back(static_cast<size_t>(number - 1));
  }
  for (size_t i = 0; sound.channels > 1 && i < sound.kept.size(); ++i)
    input.columns.push_back(fmt::format("channel {}", sound.kept[i] + 1));
  input.assumptions.push_back(
      fmt::format("sound, with samples of {} bits", 8 * sound.format.bytes));
  input.filter<SampleFilter>(sound);
  input.source = read_binary(std::move(input.stream), sound.format, input.declared,
                             {.columns = sound.kept.size()});
}

}  // namespace rngauge
