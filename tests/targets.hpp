#pragma once

#include <hwy/targets.h>

#include "support.hpp"

namespace rngauge {

/// Does `check` once on each instruction set that this build and this processor both have.
inline void on_every_target(const std::function<void()>& check) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace rngauge
