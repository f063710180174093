// Sources whose bytes come from the caller.
#include <algorithm>
#include <bit>

#include "input/reading.hpp"
#include "text/refusal.hpp"

namespace rngauge {
namespace {

class FunctionSupply final : public ByteSupply {
 public:
  FunctionSupply(std::string supply_name, ByteReader read, Extent supply_extent)
      : read_(std::move(read)) {
    name = std::move(supply_name);
    extent = supply_extent;
  }

  size_t supply(std::span<char> bytes, std::optional<Clock::time_point> deadline) override {
    return is_stopped() || (deadline && Clock::now() >= *deadline) ? 0 : read_(bytes);
  }

 private:
  ByteReader read_;
};

}  // namespace

std::unique_ptr<Source> open_bytes(ByteReader read, Extent extent, const InputOptions& options,
                                   std::string name) {
  return read_input(std::make_unique<FunctionSupply>(std::move(name), std::move(read), extent),
                    options);
}

std::unique_ptr<Source> open_array(const ArrayView& array, const InputOptions& options,
                                   std::string name) {
  // With NumPy's header in front, it is read as an array in a file is.
  static_assert(std::endian::native == std::endian::little);
  const std::string fields =
      fmt::format("{{'descr': '<{}{}', 'fortran_order': False, 'shape': ({},), }}\n",
                  array.is_real     ? 'f'
                  : array.is_signed ? 'i'
                                    : 'u',
                  array.bytes_each, array.count);
  std::string header =
      std::string("\x93NUMPY\1\0", 8) + static_cast<char>(fields.size()) + '\0' + fields;
  std::string_view rest(static_cast<const char*>(array.data), array.count * array.bytes_each);
  const u64 size = header.size() + rest.size();
  auto supply = std::make_unique<FunctionSupply>(
      std::move(name),
      [header, rest](std::span<char> bytes) mutable {
        const size_t early = header.copy(bytes.data(), bytes.size());
        header.erase(0, early);
        const size_t late = rest.copy(bytes.data() + early, bytes.size() - early);
        rest.remove_prefix(late);
        return early + late;
      },
      Extent::finite);
  supply->size = size;
  supply->has_own_offsets = false;
  return read_input(std::move(supply), options);
}

}  // namespace rngauge
