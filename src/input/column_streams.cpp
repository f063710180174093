#include "input/column_streams.hpp"

#include "input/recognisers.hpp"
#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {
namespace {

class StoredColumn final : public Source, public GivenSource {
 public:
  [[nodiscard]] SourceInfo info() const override { return description; }
  [[nodiscard]] GivenKind given_kind() const override { return kind; }
  size_t read(std::span<u64> out) override { return read_given(out, nullptr); }

  size_t read_given(std::span<u64> out, Given* given_out) override {
    const size_t count = std::min(out.size(), values.size() - used_);
    std::copy_n(values.begin() + used_, count, out.begin());
    if (given_out != nullptr) std::copy_n(given.begin() + used_, count, given_out);
    used_ += count;
    return count;
  }

  SourceInfo description;
  GivenKind kind;
  std::vector<u64> values;
  std::vector<Given> given;

 private:
  size_t used_ = 0;
};

}  // namespace

std::vector<std::unique_ptr<Source>> read_columns(std::unique_ptr<ByteSupply> supply,
                                                  const InputOptions& options,
                                                  std::optional<u64> most_rows, u64 memory) {
  Opening opening(std::move(supply), options);
  opening.declared.wants_columns = true;
  const InputPointer table = recognise(std::move(opening));
  const std::string name = printable(table->description.name);
  const size_t count = table->description.columns.size();
  if (count < 2)
    refuse(
        "{}: --parallel needs two streams or more; name several files, or a table with a column "
        "for each",
        name);
  std::vector<std::unique_ptr<StoredColumn>> columns(count);
  for (std::unique_ptr<StoredColumn>& column : columns) column = std::make_unique<StoredColumn>();
  const bool has_given = table->given_kind().is_present;
  std::vector<u64> values(4096);
  std::vector<Given> given(values.size());
  for (u64 total = 0, filled = 0;
       total / count < most_rows.value_or(~u64{0}) &&
       (filled = table->read_given(values, has_given ? given.data() : nullptr)) > 0;
       table->column_of_each.clear()) {
    for (size_t i = 0; i < filled; ++i) {
      StoredColumn& column = *columns[table->column_of_each[i]];
      column.values.push_back(values[i]);
      if (has_given) column.given.push_back(given[i]);
    }
    // A vector may have room for twice what it holds.
    if ((total += filled) > memory / 2 / (sizeof(u64) + (has_given ? sizeof(Given) : 0))) {
      refuse(
          "{}: its columns do not fit into --memory; raise that, set --values, or give each stream "
          "a file",
          name);
    }
  }
  table->finish();
  const SourceInfo whole = table->info();
  std::vector<std::unique_ptr<Source>> sources;
  for (size_t i = 0; i < count; ++i) {
    SourceInfo& info = columns[i]->description = whole;
    info.name =
        whole.columns[i].starts_with("channel ") ? whole.columns[i] : "column " + whole.columns[i];
    info.columns = {whole.columns[i]};
    info.extent = Extent::finite;
    info.length = columns[i]->values.size();
    if (i > 0) info.remarks.clear();
    columns[i]->kind = table->given_kind();
    sources.push_back(std::move(columns[i]));
  }
  return sources;
}

}  // namespace rngauge
