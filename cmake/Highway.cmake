# The library of Highway 1.0.3 times the processor's clock as it loads, which takes longer than many a
# whole run. Of that version only the headers are used, with a few functions of our own behind them.
# Those rest on its internals, so any later version is linked in the usual way.
add_library(rngauge_highway INTERFACE)
# The kernels need vectors whose size is known when they are compiled, and each further instruction
# set takes long to compile.
set(instruction_sets HWY_SCALAR|HWY_EMU128|HWY_SSE4|HWY_AVX2|HWY_AVX3|HWY_AVX3_DL|HWY_NEON)
if(highway_VERSION VERSION_EQUAL 1.0.3)
  target_compile_definitions(rngauge_highway INTERFACE hwy=rngauge_hwy)
  target_include_directories(rngauge_highway SYSTEM INTERFACE ${highway_INCLUDE_DIRS})
  set(unused_sources "/kernels/sort_from_library[.]cpp$")
  # GCC would otherwise copy a table of VQSort to the stack for each vector, at five times the cost.
  set_source_files_properties(src/kernels/sort_from_headers.cpp PROPERTIES
    SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS
    "$<$<CXX_COMPILER_ID:GNU>:-fmerge-all-constants;-Wno-maybe-uninitialized;-Wno-uninitialized>")
else()
  pkg_check_modules(highway_sort REQUIRED QUIET IMPORTED_TARGET libhwy-contrib)
  target_link_libraries(rngauge_highway INTERFACE PkgConfig::highway_sort PkgConfig::highway)
  string(APPEND instruction_sets |HWY_NEON_WITHOUT_AES)
  set(unused_sources "/kernels/(sort_from_headers|highway_runtime)[.]cpp$")
endif()
target_compile_definitions(rngauge_highway INTERFACE
  HWY_WANT_AVX3_DL "HWY_DISABLED_TARGETS=(~(${instruction_sets}))")
# GCC leaves a vectorised loop at one vector a turn, whose speed then depends on where it happens to lie.
# With these options, GCC 14 refuses the precompiled headers.
set_source_files_properties(src/kernels/arithmetic.cpp src/kernels/bit_counts.cpp src/kernels/bitwise.cpp PROPERTIES
  SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS "$<$<CXX_COMPILER_ID:GNU>:-funroll-loops;--param=max-unroll-times=4>")
