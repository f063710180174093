# Links the program so that it starts quickly. Loading shared libraries would take several times as
# long as a short run, so those that have a static form are linked in.
function(rngauge_start_quickly target)
  if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux OR NOT CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    return()
  endif()
  set(archives "")
  foreach(name gmpxx gmp bz2 ${re2_STATIC_LIBRARIES})
    find_library(RNGAUGE_STATIC_${name} lib${name}.a)
    if(NOT RNGAUGE_STATIC_${name})
      return()
    endif()
    list(APPEND archives ${RNGAUGE_STATIC_${name}})
  endforeach()
  # The archives come first, and leave nothing that the shared libraries after them are needed for.
  target_link_libraries(${target} PRIVATE -Wl,--start-group ${archives} -Wl,--end-group)
  if(fmt_VERSION VERSION_LESS 11) # That file names fmt's internals, which have changed since.
    target_sources(${target} PRIVATE ${PROJECT_SOURCE_DIR}/cmake/own_fmt.cpp)
    set_source_files_properties(${PROJECT_SOURCE_DIR}/cmake/own_fmt.cpp PROPERTIES
      SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O2)
  endif()
  target_link_options(${target} PRIVATE
    -static-libstdc++ -static-libgcc LINKER:--as-needed LINKER:--gc-sections LINKER:--exclude-libs,ALL)
endfunction()
