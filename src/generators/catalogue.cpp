#include "generators/catalogue.hpp"

#include "spec/number.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {

// NOLINTBEGIN(readability-redundant-declaration): only where the folder is one unit
Family congruential_family();
Family combined_family();
Family chaotic_family();
Family carry_family();
Family lagged_family();
Family shift_register_family();
Family counter_family();
Family nonlinear_family();
Family permuted_family();
Family standard_library_family();
Family combinator_family();
Family conversion_family();
Family record_family();
Family sampler_family();
// NOLINTEND(readability-redundant-declaration)

namespace {

const GeneratorKind& kind_of(const Spec& spec) {
  const GeneratorKind* kind = find_generator(spec.name);
  if (kind == nullptr) {
    refuse("there is no generator {}; {}", quote(spec.name), suggest_generator(spec.name));
  }
  return *kind;
}

BigInt default_seed(const Spec& spec) {
  return spec.parts.empty() ? BigInt(kind_of(spec).default_seed) : default_seed(spec.parts.front());
}

/// `uses` counts the leaves so far, so that sum(minstd,minstd) does not add a stream to itself.
GeneratorPointer build(const Spec& spec, const BigInt& seed,
                       std::map<std::string, unsigned>& uses) {
  const GeneratorKind& kind = kind_of(spec);
  Params params(spec);
  Setup setup{.name = std::string(kind.name), .params = params, .seed = seed, .parts = {}};
  if (const auto own_seed = params.text("seed")) {
    setup.seed = parse_seed(*own_seed, params.label("seed"));
  } else if (spec.parts.empty()) {
    setup.seed += uses[to_string(spec)]++;
  }
  if (kind.standing < Standing::combinator && !spec.parts.empty()) {
    refuse("{}: {} has no value; write parameters as key=value", kind.name,
           quote(spec.parts.front().name));
  }
  for (const Spec& part : spec.parts) {
    if (kind.standing == Standing::sampler && setup.parts.size() == 1 && !setup.distribution) {
      setup.distribution = build_distribution(part);
    } else {
      setup.parts.push_back(build(part, setup.seed, uses));
      if (setup.parts.back()->description.shape)
        refuse("{} takes a generator of numbers, and {} gives {}", kind.name, part.name,
               setup.parts.back()->description.records);
    }
  }
  GeneratorPointer generator = kind.make(setup);
  params.refuse_unknown();
  if (setup.distribution) refuse("{} takes no distribution; inversion does", kind.name);
  generator->description.name = to_string(spec);
  generator->description.seed = setup.seed.get_str();
  return generator;
}

}  // namespace

const std::vector<GeneratorKind>& generator_catalogue() {
  static const std::vector<GeneratorKind> catalogue = [] {
    std::vector<GeneratorKind> kinds;
    for (const Family& family :
         {congruential_family(), combined_family(), chaotic_family(), carry_family(),
          lagged_family(), shift_register_family(), counter_family(), nonlinear_family(),
          permuted_family(), standard_library_family(), combinator_family(), conversion_family(),
          record_family(), sampler_family()}) {
      kinds.insert(kinds.end(), family.begin(), family.end());
    }
    return kinds;
  }();
  return catalogue;
}

const GeneratorKind* find_generator(std::string_view name) {
  for (const GeneratorKind& kind : generator_catalogue()) {
    if (same_name(kind.name, name)) return &kind;
  }
  return nullptr;
}

std::string suggest_generator(std::string_view name) {
  std::vector<std::string> names;
  for (const GeneratorKind& kind : generator_catalogue()) names.emplace_back(kind.name);
  return suggestion(name, names, "'rngauge list generators' shows them all");
}

GeneratorPointer build_generator(const Spec& spec, const std::optional<BigInt>& seed) {
  std::map<std::string, unsigned> uses;
  return build(spec, seed ? *seed : default_seed(spec), uses);
}

std::unique_ptr<Source> make_generator(std::string_view spec, std::optional<std::uint64_t> seed) {
  return build_generator(parse_spec(spec), seed ? std::optional<BigInt>(*seed) : std::nullopt);
}

BigInt parse_seed(std::string_view text, std::string_view what) {
  return parse_integer(text, what, 0, big_pow2(128) - 1);
}

BigInt Setup::seed_within(const BigInt& min, const BigInt& max, std::string_view reason) const {
  if (seed < min || seed > max) {
    throw SeedError(fmt::format("{} cannot start from seed {}: {}; choose a seed from {} to {}",
                                name, seed.get_str(), reason, number_text(min), number_text(max)));
  }
  return seed;
}

GeneratorPointer Setup::only_part(std::string_view example) {
  if (parts.size() != 1) refuse("{} takes one generator, as in {}", name, example);
  return std::move(parts.front());
}

u64 Setup::seed_of_bits(int bits) const {
  return seed_within(0, low_mask(bits), fmt::format("its seed has {} bits", bits)).get_ui();
}

}  // namespace rngauge
