enable_language(C)

add_library(example_plugin MODULE plugin.c)
target_include_directories(example_plugin PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_compile_options(example_plugin PRIVATE -Wall -Wextra -Wpedantic $<$<BOOL:${RNGAUGE_WERROR}>:-Werror>)
set_target_properties(example_plugin PROPERTIES PREFIX "" OUTPUT_NAME plugin C_STANDARD 99)

foreach(name engine custom_test)
  add_executable(example_${name} ${name}.cpp)
  target_link_libraries(example_${name} PRIVATE rngauge::rngauge)
  target_compile_options(example_${name} PRIVATE -Wall -Wextra -Wpedantic $<$<BOOL:${RNGAUGE_WERROR}>:-Werror>)
endforeach()
