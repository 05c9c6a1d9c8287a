#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/automaton/detail/comparison.hpp"
#include "timon/core/detail/nearest_name.hpp"
#include "timon/io/detail/text/spelling.hpp"

namespace timon::detail {

/// A variable of a dump, or one bit of it.
struct VcdVariable {
  std::string path{};
  std::string code{};  ///< What its changes call it. Variables that are one net share it.
  std::size_t width = 1;
  bool is_signed = false;
  bool is_event = false;
  std::optional<std::size_t> bit{};  ///< Counted from the right.
  /// In place of `code`, if each bit is dumped by itself: their codes from the left.
  std::vector<std::string> bit_codes{};
};

/// A width, or an index of a bit.
inline std::optional<std::int64_t> vcd_index(std::string_view text) {
  const auto number = parse_signed(text, '\0');
  if (!number || number->magnitude.whole >> 32U != 0) return std::nullopt;
  return (number->negative ? -1 : 1) * static_cast<std::int64_t>(number->magnitude.whole);
}

/// Finds the variable that one name stands for, among those that it is offered.
class VariableSearch {
 public:
  /// The indices of the outer bits of a vector.
  struct Range {
    std::int64_t left = 0;
    std::int64_t right = 0;
  };

  /// `name` must outlive this.
  explicit VariableSearch(std::string_view name) : name_{name}, nearest_{name} {}

  /// The first `scope_length` bytes of its path are the scopes.
  void offer(const VcdVariable& variable, std::size_t scope_length, Range range) {
    const std::string_view path = variable.path;
    if (ends_path(name_, path)) return take(variable);
    if (const auto [vector, index] = indexed(name_); index && ends_path(vector, path) &&
                                                     *index >= lesser(range.left, range.right) &&
                                                     *index <= greater(range.left, range.right)) {
      const auto bit = greater(*index - range.right, range.right - *index);
      return take({.path = concat({path, name_.substr(vector.size())}),
                   .code = variable.code,
                   .width = variable.width,
                   .is_event = variable.is_event,
                   .bit = static_cast<std::size_t>(bit)});
    }
    if (found_) return;
    if (const auto [vector, index] = indexed(path);
        index && variable.width == 1 && ends_path(name_, vector))
      add_bit(vector, *index, variable.code);
    const bool has_scope = name_.find('.') != std::string_view::npos;
    nearest_.offer(path.substr(has_scope || scope_length >= path.size() ? 0 : scope_length));
  }

  /// After the last offer: why the name cannot be used, or nothing.
  Text conclude() {
    if (!found_ && !take_split_vectors())
      return concat({"the bits of ", shown(name_),
                     " are dumped one by one, and not from the highest down; test single ones, as "
                     "in ",
                     nearest_.name()});
    if (!found_)
      return concat(
          {"there is no variable ", shown(name_),
           nearest_.name().empty() ? "" : "; the nearest name is " + shown(nearest_.name())});
    if (!rival_.empty())
      return concat({shown(name_), " may be ", shown(found_->path), " or ", shown(rival_),
                     "; write more of its path"});
    if (!found_->is_event) return {};
    return concat(
        {shown(name_), " is a named event, which has no value; dump a variable that it toggles"});
  }

  /// If `conclude` found no fault.
  [[nodiscard]] const VcdVariable& found() const { return *found_; }

 private:
  /// ModelSim and Questa declare each bit of a net by itself: `count [1]`, `count [0]`.
  struct SplitVector {
    VcdVariable variable;
    std::int64_t last_index = 0;
    bool descends = true;  ///< By one each time. Otherwise the weights of the bits are unknown.
  };

  static bool ends_path(std::string_view name, std::string_view path) {
    return path.ends_with(name) &&
           (path.size() == name.size() || path[path.size() - name.size() - 1] == '.');
  }

  /// The parts of `count[2]`. The index is empty if there is none.
  static std::pair<std::string_view, std::optional<std::int64_t>> indexed(std::string_view name) {
    const std::size_t open = name.ends_with(']') ? name.rfind('[') : std::string_view::npos;
    if (open == std::string_view::npos) return {name, std::nullopt};
    return {name.substr(0, open), vcd_index(name.substr(open + 1, name.size() - open - 2))};
  }

  void add_bit(std::string_view path, std::int64_t index, const std::string& code) {
    if (split_.empty() || split_.back().variable.path != path)
      split_.push_back({{.path = std::string{path}}, index + 1});
    SplitVector& vector = split_.back();
    vector.descends &= std::exchange(vector.last_index, index) == index + 1;
    vector.variable.bit_codes.push_back(code);
    vector.variable.width = vector.variable.bit_codes.size();
  }

  /// False if the one that fits best cannot be put together.
  bool take_split_vectors() {
    for (const SplitVector& vector : split_) take(vector.variable);
    for (const SplitVector& vector : split_) {
      if (!vector.descends && vector.variable.path == found_->path) return false;
    }
    return true;
  }

  /// A whole path beats the end of another.
  void take(const VcdVariable& variable) {
    const bool is_whole = variable.path == name_;
    const bool has_whole = found_ && found_->path == name_;
    if (!found_ || (is_whole && !has_whole)) {
      found_ = variable;
      rival_.clear();
    } else if (is_whole == has_whole &&
               (variable.code != found_->code || variable.bit != found_->bit ||
                variable.bit_codes != found_->bit_codes)) {
      rival_ = variable.path;
    }
  }

  std::string_view name_;
  NearestName nearest_;
  std::optional<VcdVariable> found_;
  std::string rival_;               // Another that fits as well.
  std::vector<SplitVector> split_;  // They count only if no whole variable fits.
};

}  // namespace timon::detail
