#pragma once

#include "generators/generator.hpp"

namespace rngauge {

const std::vector<GeneratorKind>& generator_catalogue();

/// Null for an unknown name.
const GeneratorKind* find_generator(std::string_view name);

/// "did you mean ...?", or where to find the names.
std::string suggest_generator(std::string_view name);

/// Without a seed, the generator's own default. Throws Error.
GeneratorPointer build_generator(const Spec& spec, const std::optional<BigInt>& seed);

BigInt parse_seed(std::string_view text, std::string_view what);

}  // namespace rngauge
