# rngauge_add_test(NAME <name> COMMAND <target or program> [<argument>...]
#                  [BATTERY <name or file>] [FORMAT <format>] [BASELINE <file>] [REPORT <file>...]
#                  [OPTIONS <option of rngauge test>...])
#
# Registers a CTest test of what a program writes. {seed} in an argument becomes the seed. A battery
# file and a baseline are relative to the source folder, and reports to the build folder.
function(rngauge_add_test)
  cmake_parse_arguments(PARSE_ARGV 0 given "" "NAME;BATTERY;FORMAT;BASELINE" "COMMAND;REPORT;OPTIONS")
  if(NOT DEFINED given_NAME OR NOT DEFINED given_COMMAND OR DEFINED given_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "rngauge_add_test needs NAME <name> COMMAND <target or program> [<argument>...]")
  endif()

  set(line "")
  foreach(word IN LISTS given_COMMAND)
    if(line STREQUAL "" AND TARGET "${word}")
      set(word "$<TARGET_FILE:${word}>")
    endif()
    string(REPLACE "'" "'\\''" word "${word}")
    string(APPEND line " '${word}'")
  endforeach()
  string(STRIP "${line}" line)

  set(options ${given_OPTIONS})
  if(NOT DEFINED given_BATTERY AND NOT "--test" IN_LIST options)
    set(given_BATTERY quick) # Named, so that an endless program is read no further than its size.
  endif()
  if(given_BATTERY MATCHES "[.]toml$")
    get_filename_component(given_BATTERY "${given_BATTERY}" ABSOLUTE)
  endif()
  if(DEFINED given_BATTERY)
    list(APPEND options --battery "${given_BATTERY}")
  endif()
  if(DEFINED given_FORMAT)
    list(APPEND options --format "${given_FORMAT}")
  endif()
  if(DEFINED given_BASELINE)
    get_filename_component(baseline "${given_BASELINE}" ABSOLUTE)
    list(APPEND options --baseline "${baseline}")
  endif()
  foreach(report IN LISTS given_REPORT)
    list(APPEND options --report "${report}")
  endforeach()
  add_test(NAME "${given_NAME}" COMMAND rngauge::cli test --exec "${line}" ${options})
endfunction()
