#include "empirical/kept_records.hpp"

namespace rngauge {

void keep(Archive& archive, Flaw& flaw) {
  auto& [kind, subject, part, identity, terms, observed, expected, figures, place, ranks_in,
         streams, record] = flaw;
  archive(kind, subject, part, identity, terms, observed, expected, figures, place, ranks_in,
          streams, record);
}

void keep(Archive& archive, Leaning& leaning) {
  auto& [flaw, values, values_to_settle] = leaning;
  archive(flaw, values, values_to_settle);
}

void keep(Archive& archive, Sensitivity& sensitivity) {
  auto& [kind, size, chance, subject] = sensitivity;
  archive(kind, size, chance, subject);
}

void keep(Archive& archive, ParameterValue& value) {
  size_t index = value.index();
  archive(index);
  if (archive.is_loading() && index == 1) value = 0.0;
  if (archive.is_loading() && index == 2) value = std::string();
  std::visit(archive, value);
}

void keep(Archive& archive, TestResult& result) {
  auto& [test, spec, streams, parameters, verdict, values_used, failed_at, statistic, log10_p,
         log10_bound, details, finding, row, seed, number, history, change, flaw, log10_least_alpha,
         leaning, sensitivity, stream] = result;
  archive(test, spec, streams, parameters, verdict, values_used, failed_at, statistic, log10_p,
          log10_bound, details, finding, row, seed, number, history, change, flaw,
          log10_least_alpha, leaning, sensitivity, stream);
}

void keep(Archive& archive, Fingerprint& fingerprint) {
  auto& [values, hash] = fingerprint;
  archive(values, hash);
}

void keep(Archive& archive, Pass& pass) {
  auto& [number, streams, seed, values, values_required, ending, fingerprints, stream] = pass;
  archive(number, streams, seed, values, values_required, ending, fingerprints, stream);
}

}  // namespace rngauge
