include(GoogleTest)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(unit_tests support.cpp ${test_sources})
target_include_directories(unit_tests PRIVATE .)
target_link_libraries(unit_tests PRIVATE rngauge rngauge_private  GTest::gmock_main)
target_compile_options(unit_tests PRIVATE -Og)
target_precompile_headers(unit_tests PRIVATE support.hpp)
rngauge_unite_by_folder(unit_tests)
gtest_discover_tests(unit_tests DISCOVERY_TIMEOUT 60)

add_executable(test_costs benchmarks/test_costs.cpp)
target_link_libraries(test_costs PRIVATE rngauge rngauge_private benchmark::benchmark)

add_executable(small_inputs benchmarks/small_inputs.cpp)
target_link_libraries(small_inputs PRIVATE rngauge rngauge_private Boost::headers)

add_library(collection_adapter MODULE benchmarks/collection_adapter.cpp)
target_include_directories(collection_adapter PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(collection_adapter PRIVATE ${CMAKE_DL_LIBS})

add_subdirectory(${PROJECT_SOURCE_DIR}/docs/examples ${PROJECT_BINARY_DIR}/examples)

# The program, run as a user runs it. Debian's own Python is the one that has jsonschema.
find_program(RNGAUGE_PYTHON python3 HINTS /usr/bin)
file(GLOB cli_tests CONFIGURE_DEPENDS cli/test_*.py)
foreach(path IN LISTS cli_tests)
  get_filename_component(name ${path} NAME_WE)
  add_test(NAME cli.${name} COMMAND ${RNGAUGE_PYTHON} -B -m unittest ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  set_tests_properties(cli.${name} PROPERTIES ENVIRONMENT RNGAUGE_BUILD=${PROJECT_BINARY_DIR} COST 30)
endforeach()

# tests/packaging/run builds these as a project of their own. Here they only get compile commands.
add_library(consumer OBJECT EXCLUDE_FROM_ALL packaging/consumer/checks.cpp packaging/consumer/emit.cpp)
target_link_libraries(consumer PRIVATE rngauge GTest::gmock)

if(RNGAUGE_FUZZ)
  foreach(name input spec stored)
    add_executable(fuzz_${name} fuzz/${name}.cpp)
    target_link_libraries(fuzz_${name} PRIVATE rngauge rngauge_private)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()
