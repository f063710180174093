// Saves and loads the state of a run. One list of members serves both ways, so they cannot differ:
//
//   void keep(Archive& archive) { archive(count_, sample_); }
//
// What is loaded into was built with the same parameters as what was saved, so the list names only
// the members that change. Numbers are kept as the machine holds them.
#pragma once

#include <array>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "math/integers.hpp"

namespace rngauge {

class Archive {
 public:
  Archive(const Archive&) = delete;
  Archive& operator=(const Archive&) = delete;
  virtual ~Archive() = default;

  [[nodiscard]] bool is_loading() const { return is_loading_; }

  /// Takes what has a member `keep`, what a free function `keep` takes, plain data without
  /// pointers, and the standard containers of those.
  template <typename... T>
  void operator()(T&... items) {
    (one(items), ...);
  }

  /// For a container whose length the parameters fix.
  template <typename Items>
  void each(Items& items) {
    for (auto& item : items) one(item);
  }

  /// Gives back the count that was saved. Throws Error if there cannot be so many.
  size_t count(size_t items);

 protected:
  explicit Archive(bool is_loading) : is_loading_(is_loading) {}

  /// Loading throws Error where the data runs out.
  virtual void transfer(void* data, size_t bytes) = 0;
  [[nodiscard]] virtual u64 bytes_left() const { return ~u64{0}; }

 private:
  template <typename T>
  static constexpr bool is_plain = std::is_trivially_copyable_v<T> && !std::is_pointer_v<T> &&
                                   !requires(T & item, Archive& archive) {
    item.keep(archive);
  };

  template <typename T>
  void one(T& item) {
    if constexpr (requires { item.keep(*this); }) {
      item.keep(*this);
    } else if constexpr (is_plain<T>) {
      transfer(&item, sizeof item);
    } else if constexpr (requires { item.resize(0); }) {
      item.resize(count(item.size()));
      if constexpr (is_plain<typename T::value_type> && requires { item.data(); }) {
        transfer(item.data(), item.size() * sizeof(typename T::value_type));
      } else {
        each(item);
      }
    } else if constexpr (requires { item.has_value(); }) {
      if (count(item.has_value() ? 1 : 0) == 0) return item.reset();
      one(item ? *item : item.emplace());
    } else if constexpr (requires { std::tuple_size<T>::value; }) {
      std::apply(*this, item);
    } else {
      keep(*this, item);
    }
  }

  bool is_loading_;
};

/// Saves into a string.
class StringWriter final : public Archive {
 public:
  StringWriter() : Archive(false) {}
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  void transfer(void* data, size_t bytes) override;

  std::string text_;
};

/// Loads from a string, which must outlive it.
class StringReader final : public Archive {
 public:
  explicit StringReader(std::string_view text) : Archive(true), rest_(text) {}

 private:
  void transfer(void* data, size_t bytes) override;
  [[nodiscard]] u64 bytes_left() const override { return rest_.size(); }

  std::string_view rest_;
};

}  // namespace rngauge
