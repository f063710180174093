# Compiles batteries/*.toml into the library, as initialisers for src/runner/battery.cpp.

file(GLOB battery_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/batteries/*.toml)
set(embedded "")
foreach(path IN LISTS battery_files)
  get_filename_component(name ${path} NAME_WE)
  file(READ ${path} text)
  string(APPEND embedded "{\"${name}\", R\"toml(${text})toml\"},\n")
endforeach()
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${battery_files})
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/batteries.inc CONTENT "@embedded@" @ONLY)
