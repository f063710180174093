// The few functions that Highway's headers expect of its library; cmake/Highway.cmake says why.
// The build renames Highway's namespace, so these never meet those of a program that links it.
#include <hwy/contrib/sort/vqsort.h>
#include <hwy/targets.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace hwy {
namespace {

std::atomic<int64_t> targets_for_test = 0;

int64_t detect_targets() {
  int64_t targets = HWY_SCALAR | HWY_EMU128 | HWY_STATIC_TARGET;
#if HWY_ARCH_X86
  // These also check that the operating system saves the wide registers.
  __builtin_cpu_init();
#define RNGAUGE_HAS(feature) (__builtin_cpu_supports(feature) != 0)
  if (!(RNGAUGE_HAS("sse4.2") && RNGAUGE_HAS("pclmul") && RNGAUGE_HAS("aes"))) return targets;
  targets |= HWY_SSE4;
  if (!(RNGAUGE_HAS("avx2") && RNGAUGE_HAS("bmi") && RNGAUGE_HAS("bmi2") && RNGAUGE_HAS("fma")))
    return targets;
  targets |= HWY_AVX2;
  if (!(RNGAUGE_HAS("avx512f") && RNGAUGE_HAS("avx512vl") && RNGAUGE_HAS("avx512dq") &&
        RNGAUGE_HAS("avx512bw") && RNGAUGE_HAS("avx512cd")))
    return targets;
  targets |= HWY_AVX3;
  if (RNGAUGE_HAS("avx512vbmi") && RNGAUGE_HAS("avx512vbmi2") && RNGAUGE_HAS("avx512vnni") &&
      RNGAUGE_HAS("avx512bitalg") && RNGAUGE_HAS("avx512vpopcntdq") && RNGAUGE_HAS("vpclmulqdq") &&
      RNGAUGE_HAS("gfni"))
    targets |= HWY_AVX3_DL;
#undef RNGAUGE_HAS
#endif
  return targets;
}

}  // namespace

int64_t SupportedTargets() {
  const int64_t chosen = targets_for_test;
  return chosen != 0 ? chosen : detect_targets();
}

ChosenTarget& GetChosenTarget() {
  static ChosenTarget chosen;
  return chosen;
}

void SetSupportedTargetsForTest(int64_t targets) {
  targets_for_test = targets;
  GetChosenTarget().DeInit();
}

void Abort(const char* file, int line, const char* format, ...) {
  std::fprintf(stderr, "%s:%d: %s\n", file, line, format);
  std::abort();
}

/// The seed for choosing pivots. The sort falls back on a heap, so bad luck cannot make it slow.
void Sorter::Fill24Bytes(const void* /*seed_heap*/, size_t seed_num, void* bytes) {
  const uint64_t words[] = {0x9e3779b97f4a7c15, 0xc2b2ae3d27d4eb4f, seed_num};
  std::memcpy(bytes, words, sizeof words);
}

}  // namespace hwy
