// The public records, as an Archive keeps them. Each names all of a record's fields, so that one
// that is added does not compile until it is kept too.
#pragma once

#include "rngauge/report.hpp"
#include "stream/archive.hpp"

namespace rngauge {

void keep(Archive& archive, Flaw& flaw);
void keep(Archive& archive, Leaning& leaning);
void keep(Archive& archive, Sensitivity& sensitivity);
void keep(Archive& archive, ParameterValue& value);
void keep(Archive& archive, TestResult& result);
void keep(Archive& archive, Fingerprint& fingerprint);
void keep(Archive& archive, Pass& pass);

}  // namespace rngauge
