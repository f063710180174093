// Looks at every stretch of a stream, at every scale, in memory that grows with the logarithm of
// its length. A level's cells are twice as long as those of the level below, and its windows are
// three to five cells long.
#pragma once

#include <deque>

#include "empirical/local/features.hpp"
#include "stream/archive.hpp"

namespace rngauge {

/// Values from `first` up to `end`, and how far a feature's sum over them is from its mean.
struct Window {
  size_t column = 0;
  u64 first = 0;
  u64 end = 0;
  double deviation = 0;
};

/// The whole stream as a few thousand rows at most.
struct Overview {
  size_t level = 0;
  size_t width = 0;
  std::vector<float> rows{};

  [[nodiscard]] size_t size() const { return rows.size() / width; }
  [[nodiscard]] double at(size_t row, size_t column) const { return rows[row * width + column]; }
};

class WindowScan {
 public:
  /// Squares of a cell's deviation count up to so many times their mean.
  static constexpr double most_square = 12;

  struct Level {
    u64 cells = 0;  ///< that were looked at
    Window best{};  ///< the least likely so far; empty if none stood out
    double score = 0;
    std::vector<double> energy{};  ///< each column's sum of squares
    std::vector<float> rows{};     ///< the last few that were looked at, and those that wait
    size_t waiting = 0;
    std::vector<float> extremes{};
    std::vector<float> most_squares{};

    void keep(Archive& archive) {
      archive(cells, best, score, energy, rows, waiting, extremes, most_squares);
    }
  };

  static constexpr u64 cell_of(size_t level) { return u64{4} << level; }

  explicit WindowScan(std::vector<Feature> columns);

  /// Room for more rows of a level, to be filled before the next call of anything else.
  kernels::Rows append(size_t level, size_t count);

  /// Looks at a level's rows and those above, where enough are waiting.
  void advance(size_t level);

  /// Looks at all the rows that wait below a level, after which rows can be appended there.
  void rise_to(size_t level);

  /// Looks at all that wait from a level up. No rows can follow.
  void finish(size_t level);

  [[nodiscard]] const std::deque<Level>& levels() const { return levels_; }
  [[nodiscard]] const Overview& overview() const { return overview_; }

  void keep(Archive& archive) { archive(levels_, overview_.level, overview_.rows); }

 private:
  void look_at(size_t level, size_t count);
  void note_records(size_t level, const kernels::Rows& rows, std::span<const float> before);
  void add_to_overview(const kernels::Rows& rows, u64 first_row);

  std::vector<Feature> columns_;
  std::deque<Level> levels_;
  Overview overview_;
  size_t most_overview_rows_;
  std::vector<float> scratch_;
};

}  // namespace rngauge
