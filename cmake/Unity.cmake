# Under CMAKE_UNITY_BUILD, compiles each folder of a target as one unit. The project's scripts use it,
# since most of a build's time would go to reading the same headers again.
function(rngauge_unite_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  # Highway includes a kernel's file again for each instruction set.
  list(FILTER sources EXCLUDE REGEX "/src/kernels/[a-z0-9_]+[.]cpp$")
  foreach(source IN LISTS sources)
    get_filename_component(folder "${source}" DIRECTORY)
    get_filename_component(folder "${folder}" NAME)
    # Clang's analyzer looks into included sources only where the unit's name has this word.
    string(MAKE_C_IDENTIFIER "UnifiedSource_${folder}" group)
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
