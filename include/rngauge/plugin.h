/* The interface of a generator plugin: a shared library that exports rngauge_plugin(). Valid C99.
 */
#ifndef RNGAUGE_PLUGIN_H
#define RNGAUGE_PLUGIN_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define RNGAUGE_PLUGIN_VERSION 1

/* Later versions only add fields at the end, and rngauge reads those of the version given. */
struct rngauge_generator {
  uint32_t version; /* RNGAUGE_PLUGIN_VERSION */
  const char* name;
  uint64_t min; /* the range that the generator claims, both ends included */
  uint64_t max;

  /* A new state, or NULL to refuse the seed. Several states can be in use at once, each by one
   * thread at a time. */
  void* (*create)(uint64_t seed);

  /* Writes up to `count` values, one to an element, and returns how many. 0 is the end. */
  size_t (*fill)(void* state, uint64_t* values, size_t count);

  void (*destroy)(void* state);
};

#if defined(__GNUC__)
__attribute__((visibility("default")))
#endif
const struct rngauge_generator*
rngauge_plugin(void);

#ifdef __cplusplus
}
#endif

#endif
