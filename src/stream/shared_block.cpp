#include "stream/shared_block.hpp"

#include <hwy/cache_control.h>

#include "kernels/arithmetic.hpp"
#include "math/precondition.hpp"
#include "stream/block.hpp"

namespace rngauge {

void SharedBlock::reset(size_t count, int bits) {
  bits_ = bits;
  size_ = 0;
  values_.resize(is_narrow() ? 0 : count);
  uniforms_.resize(is_narrow() ? count : 0);
}

void SharedBlock::add(std::span<const u64> values, const u32* uniforms) {
  expects(size_ % 16 == 0);
  if (is_narrow()) {
    kernels::copy_past_caches({uniforms, values.size()}, uniforms_.data() + size_);
  } else {
    kernels::copy_past_caches(values, values_.data() + size_);
  }
  size_ += values.size();
}

void SharedBlock::seal() { hwy::FlushStream(); }

Block SharedBlock::unpack(u64 position, AlignedVector<u64>& values,
                          AlignedVector<u32>& uniforms) const {
  if (is_narrow()) {
    values.resize(size_);
    kernels::widen(reinterpret_cast<const char*>(uniforms_.data()), values);
    return {.position = position,
            .values = values,
            .uniforms = {uniforms_.data(), size_},
            .low_words = values,
            .high_words = values,
            .exact_values = values,
            .keys = values,
            .narrow = {uniforms_.data(), bits_ == 32 ? size_ : 0}};
  }
  const std::span<const u64> words(values_.data(), size_);
  uniforms.resize(size_);
  kernels::top_halves(words, 64 - bits_, uniforms.data());
  return {.position = position,
          .values = words,
          .uniforms = uniforms,
          .low_words = words,
          .high_words = words,
          .exact_values = words,
          .keys = words};
}

}  // namespace rngauge
