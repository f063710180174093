#include "stream/fingerprint.hpp"

#include <fmt/format.h>
#include <xxhash.h>

#include <bit>
#include <new>

#ifdef RNGAUGE_HAS_XXH_DISPATCH
#include <xxh_x86dispatch.h>  // the same hashes with the widest vectors at hand
#endif

namespace rngauge {
namespace {

std::string hexadecimal(XXH128_hash_t hash) {
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

}  // namespace

Hasher::Hasher() : state_(XXH3_createState(), XXH3_freeState) {
  if (!state_) throw std::bad_alloc();
  XXH3_128bits_reset(state_.get());
}

void Hasher::add(std::span<const u64> values) {
  static_assert(std::endian::native == std::endian::little);
  XXH3_128bits_update(state_.get(), values.data(), values.size_bytes());
}

void Hasher::add_bytes(std::string_view bytes) {
  XXH3_128bits_update(state_.get(), bytes.data(), bytes.size());
}

std::string Hasher::digest() const { return hexadecimal(XXH3_128bits_digest(state_.get())); }

std::array<u64, 2> hash_of_bytes(std::span<const std::byte> bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return {hash.low64, hash.high64};
}

std::string digest_of(std::string_view text) {
  return hexadecimal(XXH3_128bits(text.data(), text.size()));
}

}  // namespace rngauge
