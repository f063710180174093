// Linear algebra over GF(2), on packed bits: bit i stands at position i % 64 of word i / 64.
#pragma once

#include <functional>
#include <span>

#include "math/integers.hpp"

namespace rngauge {

/// The rank of a matrix whose rows take `row_words` words each. Overwrites it.
size_t binary_rank(std::span<u64> matrix, size_t row_words);

/// ln of the chance that a random square matrix of this size falls short of full rank by so much.
double log_rank_deficiency_chance(size_t size, size_t deficiency);

/// The degree of the shortest linear recurrence that gives the first `length` bits.
/// A long calculation calls `on_the_way` often, which may end it by throwing.
size_t linear_complexity(
    std::span<const u64> packed, size_t length, const std::function<void()>& on_the_way = [] {});

}  // namespace rngauge
