#pragma once

#include "generators/generator.hpp"

namespace rngauge {

/// Any LCG with a modulus up to 2^128, from the state `seed`. A state of more than `output_bits`
/// bits gives its leading bits.
GeneratorPointer make_lcg(const Lcg& lcg, const BigInt& seed, int output_bits = 64);

}  // namespace rngauge
