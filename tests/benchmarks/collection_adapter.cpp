// Presents one generator of SmokeRand's collection as a plugin, which spares the cost of a pipe.
// COLLECTION_PLUGIN names its library, and COLLECTION_PARAMETER its variant, if it has any.
#include <dlfcn.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "rngauge/plugin.h"

namespace {

// The layout of these two is that of SmokeRand's interface for generators.
struct Services {
  uint32_t (*seed32)();
  uint64_t (*seed64)();
  const char* (*parameter)();
  void* (*allocate)(size_t);
  void (*release)(void*);
  int (*print)(const char*, ...);
  int (*format)(char*, size_t, const char*, ...);
  int (*compare)(const char*, const char*);
  int (*memory)(void*);
};

struct Foreign {
  const char* name;
  const char* description;
  unsigned bits;
  void* (*create)(const Foreign*, const Services*);
  void (*destroy)(void*, const Foreign*, const Services*);
  uint64_t (*next)(void*);
  void* unused[3];
};

thread_local uint64_t seed_state = 0;

/// SplitMix64.
uint64_t next_seed() {
  uint64_t z = seed_state += 0x9e3779b97f4a7c15;
  z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
  z = (z ^ z >> 27) * 0x94d049bb133111eb;
  return z ^ z >> 31;
}

const char* setting(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

int print_nothing(const char* /*format*/, ...) { return 0; }

const Services services{.seed32 = [] { return static_cast<uint32_t>(next_seed() >> 32); },
                        .seed64 = next_seed,
                        .parameter = [] { return setting("COLLECTION_PARAMETER"); },
                        .allocate = [](size_t bytes) { return std::calloc(1, bytes); },
                        .release = std::free,
                        .print = print_nothing,
                        .format = std::snprintf,
                        .compare = std::strcmp,
                        .memory = [](void*) { return 0; }};
Foreign foreign{};
rngauge_generator generator{};

void* create(uint64_t seed) {
  seed_state = seed;
  return foreign.create(&foreign, &services);
}

size_t fill(void* state, uint64_t* values, size_t count) {
  const auto next = foreign.next;
  const uint64_t mask = generator.max;
  for (size_t i = 0; i < count; ++i) values[i] = next(state) & mask;
  return count;
}

}  // namespace

const rngauge_generator* rngauge_plugin() {
  void* library = dlopen(setting("COLLECTION_PLUGIN"), RTLD_NOW);
  void* describe = library != nullptr ? dlsym(library, "gen_getinfo") : nullptr;
  if (describe == nullptr ||
      reinterpret_cast<int (*)(Foreign*, const Services*)>(describe)(&foreign, &services) == 0 ||
      foreign.next == nullptr) {
    return nullptr;
  }
  generator = {.version = RNGAUGE_PLUGIN_VERSION,
               .name = foreign.name,
               .min = 0,
               .max = foreign.bits == 64 ? UINT64_MAX : UINT32_MAX,
               .create = create,
               .fill = fill,
               .destroy = [](void* state) { foreign.destroy(state, &foreign, &services); }};
  return &generator;
}
