# Gives the library rngauge::rngauge, the program rngauge::cli and the function rngauge_add_test.
include("${CMAKE_CURRENT_LIST_DIR}/rngaugeTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/RngaugeAddTest.cmake")
