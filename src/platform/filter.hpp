// Bytes that are made from other bytes, as they are needed.
#pragma once

#include "platform/byte_stream.hpp"

namespace rngauge {

class Filter : public ByteSupply {
 public:
  explicit Filter(ByteStream inner);

  size_t supply(std::span<char> bytes, std::optional<Clock::time_point> deadline) final;
  void finish() final { inner_.supply().finish(); }
  [[nodiscard]] std::vector<std::string> remarks() const final;

 protected:
  /// Takes a little of the inner stream, such as a line, and appends what that gives, which may be
  /// nothing. False at the end.
  virtual bool step(std::string& out) = 0;

  /// Empty if there is nothing to say.
  [[nodiscard]] virtual std::string remark() const { return ""; }

  ByteStream inner_;

 private:
  std::string made_;
  size_t taken_ = 0;
  bool has_ended_ = false;
};

/// The stream behind a filter of type F, which is made from it and the arguments.
template <typename F, typename... Args>
ByteStream filtered(ByteStream stream, Args&&... args) {
  const auto deadline = stream.deadline;
  ByteStream outer(std::make_unique<F>(std::move(stream), std::forward<Args>(args)...));
  outer.deadline = deadline;
  return outer;
}

}  // namespace rngauge
