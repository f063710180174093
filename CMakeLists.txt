cmake_minimum_required(VERSION 3.22)
project(rngauge VERSION 0.3.1 DESCRIPTION "Tests random number generators" LANGUAGES CXX)

option(RNGAUGE_BUILD_TESTS "Build the tests, examples and benchmarks" OFF)
option(RNGAUGE_BUILD_PYTHON "Build the Python package; the tests do so anyway" OFF)
option(RNGAUGE_FUZZ "Build the fuzzers; needs Clang and -fsanitize=fuzzer-no-link" OFF)
option(RNGAUGE_INSTALL "Build the shared library, and add the install rules" ${PROJECT_IS_TOP_LEVEL})
option(RNGAUGE_STATIC_PROGRAM "Link static libraries into the program, where there are any" ON)
option(RNGAUGE_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Embed.cmake)
include(cmake/Highway.cmake)
include(cmake/QuickStart.cmake)
include(cmake/RngaugeAddTest.cmake)

# What every target that sees the private headers in src/ is compiled with.
add_library(rngauge_private INTERFACE)
target_include_directories(rngauge_private INTERFACE src ${PROJECT_BINARY_DIR}/generated)
# No fused multiply-add, so that a result does not depend on the processor.
target_compile_options(rngauge_private INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow -ffp-contract=off $<$<BOOL:${RNGAUGE_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC sees overlaps and overruns that are not there within std::string and std::vector.
  target_compile_options(rngauge_private INTERFACE -Wno-restrict -Wno-array-bounds -Wno-stringop-overflow -Wno-psabi)
endif()
target_link_libraries(rngauge_private INTERFACE rngauge_highway fmt::fmt PkgConfig::gmp)

set(library_dependencies
  rngauge_private Boost::headers Eigen3::Eigen nlohmann_json::nlohmann_json
  BZip2::BZip2 PkgConfig::divsufsort PkgConfig::re2 PkgConfig::xxhash Threads::Threads ${CMAKE_DL_LIBS})

# Parsing these is a third of the build.
set(common_headers
  <algorithm> <array> <chrono> <cmath> <functional> <map> <memory> <optional> <set> <span> <string>
  <variant> <vector> <fmt/format.h> <gmpxx.h>)

include(cmake/Unity.cmake)

# rngauge_add_part(TARGET FOLDER...): the sources of those folders of src/, as objects.
function(rngauge_add_part target)
  list(TRANSFORM ARGN REPLACE ".+" "src/\\0/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  list(FILTER sources EXCLUDE REGEX "${unused_sources}")
  add_library(${target} OBJECT ${sources})
  target_include_directories(${target} PRIVATE include)
  target_link_libraries(${target} PRIVATE ${library_dependencies})
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  target_precompile_headers(${target} PRIVATE ${common_headers})
  rngauge_unite_by_folder(${target})
endfunction()

rngauge_add_part(rngauge_hot text spec math kernels platform input generators stream empirical theory entropy)
if(NOT PROJECT_IS_TOP_LEVEL)
  # A battery would take many times as long in the debug build of a project that fetches this one.
  target_compile_options(rngauge_hot PRIVATE $<$<OR:$<CONFIG:>,$<CONFIG:Debug>>:-O2>)
endif()
if(RNGAUGE_HAS_XXH_DISPATCH)
  target_compile_definitions(rngauge_hot PRIVATE RNGAUGE_HAS_XXH_DISPATCH)
endif()

# Code that works on blocks and records and never on single values would take twice as long to
# compile for speed, and run no faster.
set(cold_options $<$<CONFIG:Release>:-O1> $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
rngauge_add_part(rngauge_cold flaws runner calibration report lessons)
target_compile_options(rngauge_cold PRIVATE ${cold_options})
target_compile_definitions(rngauge_cold PRIVATE RNGAUGE_VERSION="${PROJECT_VERSION}")
# toml++ is used as headers alone, so that there is one library less to load.
target_include_directories(rngauge_cold SYSTEM PRIVATE
  $<TARGET_PROPERTY:tomlplusplus::tomlplusplus,INTERFACE_INCLUDE_DIRECTORIES>)

set(library_objects $<TARGET_OBJECTS:rngauge_hot> $<TARGET_OBJECTS:rngauge_cold>)
add_library(rngauge STATIC ${library_objects})
add_library(rngauge::rngauge ALIAS rngauge)
target_include_directories(rngauge PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(rngauge PUBLIC cxx_std_20)
target_link_libraries(rngauge PRIVATE ${library_dependencies})

file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.cpp)
add_executable(rngauge_cli ${cli_sources})
add_executable(rngauge::cli ALIAS rngauge_cli)
set_target_properties(rngauge_cli PROPERTIES OUTPUT_NAME rngauge)
target_sources(rngauge_cli PRIVATE ${library_objects})
target_include_directories(rngauge_cli PRIVATE include)
if(RNGAUGE_STATIC_PROGRAM)
  rngauge_start_quickly(rngauge_cli)
endif()
target_link_libraries(rngauge_cli PRIVATE ${library_dependencies} CLI11::CLI11)
target_precompile_headers(rngauge_cli PRIVATE ${common_headers} <filesystem>)
target_compile_options(rngauge_cli PRIVATE ${cold_options})
rngauge_unite_by_folder(rngauge_cli)

if(RNGAUGE_INSTALL)
  include(cmake/Install.cmake)
endif()

if(RNGAUGE_BUILD_PYTHON OR RNGAUGE_BUILD_TESTS)
  include(cmake/Python.cmake)
endif()

if(RNGAUGE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
