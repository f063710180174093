# Compiles batteries/*.toml, and the styles and scripts of the HTML pages, into the library as text.

file(GLOB battery_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/batteries/*.toml)
set(embedded "")
foreach(path IN LISTS battery_files)
  get_filename_component(name ${path} NAME_WE)
  file(READ ${path} text)
  string(APPEND embedded "{\"${name}\", R\"toml(${text})toml\"},\n")
endforeach()
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${battery_files})
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/batteries.inc CONTENT "@embedded@" @ONLY)

file(GLOB_RECURSE page_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/*.css ${PROJECT_SOURCE_DIR}/src/*.js)
foreach(path IN LISTS page_files)
  get_filename_component(name ${path} NAME)
  file(READ ${path} text)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/${name}.inc CONTENT "R\"page(@text@)page\"\n" @ONLY)
endforeach()
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page_files})
