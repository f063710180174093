# The Python package, in the build folder's python/ and as setup.py installs it.
if(NOT SKBUILD AND EXISTS /usr/bin/python3)
  # The system's own Python is the one that the test packages are installed for.
  set(Python_EXECUTABLE /usr/bin/python3 CACHE FILEPATH "The Python to build the package for")
endif()
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.9 CONFIG REQUIRED)

Python_add_library(rngauge_python MODULE WITH_SOABI src/python/core.cpp)
target_link_libraries(rngauge_python PRIVATE rngauge pybind11::headers)
target_compile_options(rngauge_python PRIVATE
  -O1 -fvisibility=hidden -Wall -Wextra $<$<BOOL:${RNGAUGE_WERROR}>:-Werror>)
set_target_properties(rngauge_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/python/rngauge)

if(SKBUILD)
  install(TARGETS rngauge_python DESTINATION src/python/rngauge)
  install(TARGETS rngauge_cli DESTINATION src/python/rngauge/bin)
else()
  file(GLOB package_files CONFIGURE_DEPENDS src/python/rngauge/*.py*)
  foreach(path IN LISTS package_files)
    get_filename_component(name ${path} NAME)
    configure_file(${path} python/rngauge/${name} COPYONLY)
  endforeach()
endif()
