// All guessing of what an input is. Each recogniser looks at the start of the input, and leaves it
// alone, takes a wrapping off, settles its format, opens its reader, or refuses it.
#pragma once

#include "input/lines.hpp"
#include "input/reading.hpp"

namespace rngauge {

/// An input on its way through the recognisers.
class Opening {
 public:
  /// Throws Error for a mistake in the options.
  Opening(std::unique_ptr<ByteSupply> supply, const InputOptions& options);

  /// Its first 4 KiB, or as much of them as the run needs.
  [[nodiscard]] std::string start();

  /// Its first `sample_bytes`. That lasts until the stream is changed.
  const TextSample& sample();

  template <typename F, typename... Args>
  void filter(Args&&... args) {
    stream = filtered<F>(std::move(stream), std::forward<Args>(args)...);
    sample_.reset();
  }

  void skip(size_t bytes);

  /// Whether it is text whose notation was neither declared nor settled by a wrapping.
  [[nodiscard]] bool is_open_text() const { return format && format->kind == Format::Kind::text; }

  [[nodiscard]] std::string name() const;

  ByteStream stream;
  Declarations declared;
  std::optional<Format> format;
  bool is_format_certain;
  std::vector<std::string> assumptions{};
  std::vector<std::string> columns{};  ///< the keys or fields that a wrapping has picked
  bool is_unwrapped = false;           ///< the text holds nothing but records now
  bool has_banner = false;
  InputPointer source{};  ///< once this is set, no further recogniser is asked

 private:
  std::optional<TextSample> sample_;
};

// In the order in which they are asked.
void recognise_container(Opening& input);
void recognise_npy(Opening& input);
void recognise_wav(Opening& input);
void recognise_banner(Opening& input);
void recognise_binary(Opening& input);
void recognise_encoding(Opening& input);
void recognise_match(Opening& input);
void recognise_dump(Opening& input);
void recognise_constant(Opening& input);
void recognise_matlab(Opening& input);
void recognise_nested(Opening& input);
void recognise_timestamps(Opening& input);
void recognise_log(Opening& input);
void recognise_records(Opening& input);
void recognise_numbers(Opening& input);

/// For the recognisers of binary input. Throws Error.
void refuse_options_for_text(const Opening& input);

/// Asks them in turn, and gives the source.
InputPointer recognise(Opening input);

}  // namespace rngauge
