#include "rngauge/report.hpp"

namespace rngauge {

std::string_view version() { return RNGAUGE_VERSION; }

}  // namespace rngauge
