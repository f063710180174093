#pragma once

#include <array>

#include "math/integers.hpp"

namespace rngauge::kernels {

constexpr size_t chacha_batch_blocks = 16;
using ChaChaKey = std::array<u32, 8>;
using ChaChaBatch = std::array<u32, 16 * chacha_batch_blocks>;

/// Consecutive blocks of Bernstein's ChaCha key stream, with a 64-bit counter and a zero nonce.
void chacha_blocks(const ChaChaKey& key, u64 first_block, int rounds, ChaChaBatch& out);

}  // namespace rngauge::kernels
