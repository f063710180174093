# Finds the libraries, and names each one that is missing or too old, with its Debian package.

set(missing_libraries "")
set(missing_packages "")

macro(rngauge_lack name oldest package)
  if(${oldest} VERSION_EQUAL 0) # RE2 does not say which version it is.
    string(APPEND missing_libraries "  ${name}\n")
  else()
    string(APPEND missing_libraries "  ${name} ${oldest} or later\n")
  endif()
  list(APPEND missing_packages ${package})
endmacro()

# The version is compared here, since many packages refuse a request for an older major version.
macro(rngauge_find name oldest package)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND OR (${name}_VERSION AND ${name}_VERSION VERSION_LESS ${oldest}))
    rngauge_lack(${name} ${oldest} ${package})
  endif()
endmacro()

macro(rngauge_find_module name module oldest package)
  if(PkgConfig_FOUND)
    pkg_check_modules(${name} QUIET IMPORTED_TARGET ${module}>=${oldest})
    if(NOT ${name}_FOUND)
      rngauge_lack(${module} ${oldest} ${package})
    endif()
  endif()
endmacro()

set(oldest_GNU 11)
set(oldest_Clang 14)
if(CMAKE_CXX_COMPILER_VERSION VERSION_LESS "${oldest_${CMAKE_CXX_COMPILER_ID}}")
  message(FATAL_ERROR "rngauge needs GCC ${oldest_GNU} or Clang ${oldest_Clang}, or a later one.")
endif()

rngauge_find(PkgConfig 0.29 pkg-config)
rngauge_find(Boost 1.74 libboost-dev CONFIG)
rngauge_find(BZip2 1.0.6 libbz2-dev)
rngauge_find(CLI11 2.1 libcli11-dev)
rngauge_find(Eigen3 3.4 libeigen3-dev NO_MODULE)
rngauge_find(fmt 8.1 libfmt-dev)
rngauge_find(nlohmann_json 3.10.5 nlohmann-json3-dev)
find_package(Threads REQUIRED)
rngauge_find(tomlplusplus 3.0 libtomlplusplus-dev)
rngauge_find_module(divsufsort libdivsufsort 2.0 libdivsufsort-dev)
rngauge_find_module(gmp gmpxx 6.2 libgmp-dev)
rngauge_find_module(highway libhwy 1.0.3 libhwy-dev)
rngauge_find_module(re2 re2 0 libre2-dev)
rngauge_find_module(xxhash libxxhash 0.8 libxxhash-dev)

if(RNGAUGE_BUILD_TESTS)
  rngauge_find(GTest 1.11 libgtest-dev CONFIG)
  rngauge_find(benchmark 1.6 libbenchmark-dev)
  if(NOT TARGET GTest::gmock)
    rngauge_lack(GMock 1.11 libgmock-dev)
  endif()
endif()

if(missing_packages)
  list(JOIN missing_packages " " missing_packages)
  message(FATAL_ERROR "rngauge needs these, which are missing or too old:\n${missing_libraries}"
                      "On Debian 12 or later: sudo apt-get install ${missing_packages}\n"
                      "One that is installed elsewhere is found through CMAKE_PREFIX_PATH.")
endif()

include(CheckCXXSymbolExists)
include(CMakePushCheckState)
cmake_push_check_state(RESET)
set(CMAKE_REQUIRED_LIBRARIES PkgConfig::xxhash)
set(CMAKE_REQUIRED_QUIET ON)
check_cxx_symbol_exists(XXH3_128bits_update_dispatch xxh_x86dispatch.h RNGAUGE_HAS_XXH_DISPATCH)
cmake_pop_check_state()
