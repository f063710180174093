# A project that uses rngauge: the installed package, or with RNGAUGE_GIT its repository.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(RNGAUGE_GIT)
  include(FetchContent)
  FetchContent_Declare(rngauge GIT_REPOSITORY ${RNGAUGE_GIT} GIT_TAG ${RNGAUGE_TAG})
  FetchContent_MakeAvailable(rngauge)
else()
  find_package(rngauge 0.1 REQUIRED)
endif()
find_package(GTest CONFIG REQUIRED)
find_package(Threads REQUIRED)
enable_testing()

add_executable(checks checks.cpp)
target_link_libraries(checks PRIVATE rngauge::rngauge GTest::gmock_main Threads::Threads)
add_test(NAME checks COMMAND checks)

add_executable(emit emit.cpp)
target_compile_features(emit PRIVATE cxx_std_17)
rngauge_add_test(NAME sound COMMAND emit {seed} "it's sound" FORMAT u32 REPORT sound.xml
                 OPTIONS --values 100000 --threads 1)
rngauge_add_test(NAME flawed COMMAND emit {seed} FORMAT u32 OPTIONS --threads 1)
set_tests_properties(flawed PROPERTIES PASS_REGULAR_EXPRESSION "^FAIL .*degree 19937")
