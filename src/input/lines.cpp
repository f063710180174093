#include "input/lines.hpp"

#include <algorithm>

#include "text/refusal.hpp"
#include "text/words.hpp"

namespace rngauge {

bool LineReader::next(std::string_view& line) {
  std::string_view text = stream_.peek(1);
  size_t end = 0;
  for (size_t searched = 0;; searched = text.size(), text = stream_.peek(text.size() + 1)) {
    end = line_end_ != 0 ? text.find(line_end_, searched) : text.find_first_of("\r\n", searched);
    if (std::min(end, text.size()) > longest_line) {
      refuse("{}: this line is past the limit of {} bytes; break it into several",
             stream_.supply().place(number_ + 1), with_commas(longest_line));
    }
    if (end != std::string_view::npos || stream_.has_ended()) break;
  }
  if (line_end_ == 0 && end != std::string_view::npos) {
    if (text[end] == '\r') text = stream_.peek(end + 3);
    const size_t feed = text.substr(end, 3).find_first_not_of('\r');
    const bool has_feed = feed != std::string_view::npos && text[end + feed] == '\n';
    line_end_ = has_feed ? '\n' : '\r';
    end += has_feed ? feed : 0;
  }
  is_unfinished_ = end == std::string_view::npos;
  if (text.empty() || (is_unfinished_ && stream_.was_cut_short())) return false;
  line = text.substr(0, end);
  stream_.consume(line.size() + (is_unfinished_ ? 0 : 1));
  while (line.ends_with('\r') || line.ends_with('\x1a')) line.remove_suffix(1);
  // Left by joining files.
  if (line.starts_with("\xef\xbb\xbf")) line.remove_prefix(3);
  ++number_;
  return true;
}

std::vector<std::string_view> TextSample::lines(size_t most) const {
  const char line_end = text.find('\n') == std::string::npos ? '\r' : '\n';
  std::vector<std::string_view> all;
  for (std::string_view rest = text; !rest.empty() && all.size() < most;) {
    const size_t end = rest.find(line_end);
    if (end == std::string_view::npos && !is_whole && !all.empty()) break;
    std::string_view line = rest.substr(0, end);
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    while (line.ends_with('\r') || line.ends_with('\x1a')) line.remove_suffix(1);
    all.push_back(line);
  }
  return all;
}

std::vector<std::string_view> TextSample::filled_lines(size_t most) const {
  std::vector<std::string_view> all = lines(most);
  std::erase_if(all, [](std::string_view line) { return trim(line).empty(); });
  return all;
}

TextSample sample_text(ByteStream& stream, size_t bytes, u64 lines_needed) {
  const std::string_view text = stream.peek_lines(
      bytes + 1,
      stream.supply().extent == Extent::finite ? ~u64{0} : std::max<u64>(lines_needed, 8));
  return {.text = std::string(text.substr(0, bytes)),
          .is_whole = text.size() <= bytes && stream.has_ended() && !stream.was_cut_short()};
}

bool LineFilter::step(std::string& out) {
  std::string_view line;
  if (!lines_.next(line)) return false;
  rewrite(line, out);
  if (!lines_.is_unfinished()) out += '\n';
  return true;
}

void split_words(std::string_view line, std::vector<std::string_view>& words) {
  words.clear();
  for (size_t at = 0; at < line.size(); ++at) {
    const size_t start = at;
    while (at < line.size() && !is_space(line[at])) ++at;
    if (at > start) words.push_back(line.substr(start, at - start));
  }
}

}  // namespace rngauge
