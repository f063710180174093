add_executable(test_costs benchmarks/test_costs.cpp)
target_link_libraries(test_costs PRIVATE rngauge rngauge_private benchmark::benchmark)
