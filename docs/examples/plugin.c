/* A generator as a plugin: Marsaglia's 64-bit xorshift, which rngauge finds to be linear.
 *
 *   cc -O2 -shared -fPIC -Iinclude docs/examples/plugin.c -o plugin.so
 *   rngauge test plugin.so
 */
#include <rngauge/plugin.h>
#include <stdlib.h>

static void* create(uint64_t seed) {
  if (seed == 0) return NULL; /* It would stay 0 for ever. */
  uint64_t* state = malloc(sizeof *state);
  if (state != NULL) *state = seed * 0x9e3779b97f4a7c15;
  return state;
}

static size_t fill(void* state, uint64_t* values, size_t count) {
  uint64_t x = *(uint64_t*)state;
  for (size_t i = 0; i < count; ++i) {
    x ^= x << 13;
    x ^= x >> 7;
    x ^= x << 17;
    values[i] = x;
  }
  *(uint64_t*)state = x;
  return count;
}

const struct rngauge_generator* rngauge_plugin(void) {
  static const struct rngauge_generator generator = {.version = RNGAUGE_PLUGIN_VERSION,
                                                     .name = "xorshift64",
                                                     .min = 1,
                                                     .max = UINT64_MAX,
                                                     .create = create,
                                                     .fill = fill,
                                                     .destroy = free};
  return &generator;
}
