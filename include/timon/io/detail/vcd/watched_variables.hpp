#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/trace/input_builder.hpp"
#include "timon/io/detail/vcd/variable_search.hpp"
#include "timon/io/detail/vcd/vcd_codes.hpp"
#include "timon/io/detail/vcd/vcd_value.hpp"

namespace timon::detail {

/// The variables of a dump that are in use, with their last values. It hands those on to an
/// `InputBuilder`, and notices when the clock rises.
class WatchedVariables {
 public:
  enum class ValueKind : std::uint8_t { bits, real, string };

  /// What the values that are being read stand for.
  enum class Section : std::uint8_t {
    changes,
    dump_off,  ///< Each is `x`, which only says that it is not dumped any more.
    dump_on,   ///< Each is what the variable has come to in the meantime.
  };
  Section section = Section::changes;

  /// Signals are added in their order, and before the clock.
  void add_signal(const VcdVariable& variable, const TableSignal& signal, Missing missing) {
    const auto asks_for_unknown = [](const SignalTest& test) {
      const Comparison& asked = test.comparison;
      return asked.is_text && asked.text.size() == 1 && VcdBits::level_of(asked.text[0]) == 2;
    };
    const bool is_bit_as_text = (variable.width == 1 || variable.bit) && !signal.is_number() &&
                                !signal.is_proposition() && missing != Missing::hold;
    add(variable).has_unknown_texts =
        is_bit_as_text || std::ranges::any_of(signal.tests, asks_for_unknown);
  }

  void add_clock(const VcdVariable& variable) {
    clock_ = watched_.size();
    add(variable);
  }

  [[nodiscard]] bool watches(std::string_view code) const {
    return codes_.find(code) != NameIndex::absent;
  }

  /// False if the variable is in use, and `value` has a bit that is no level.
  [[gnu::always_inline]] bool change(std::string_view code, std::string_view value,
                                     ValueKind kind) {
    const std::size_t number = codes_.find(code);
    if (number == NameIndex::absent) return true;
    for (const Target& target : targets_[number]) {
      if (!change(target, value, kind)) return false;
    }
    return true;
  }

  /// Whether the clock has risen since the last `take_rise`.
  [[nodiscard]] bool has_risen() const { return has_risen_; }
  bool take_rise() { return std::exchange(has_risen_, false); }

  /// Brings the values of `builder` up to date. If this fails, `problem()` tells why.
  bool give_changes(InputBuilder& builder) {
    for (const std::size_t number : changed_) {
      watched_[number].has_changed = false;
      builder.clear_value(number);
      if (!give(number, builder)) return false;
    }
    changed_.clear();
    return true;
  }

  [[nodiscard]] const Error& problem() const { return problem_; }

 private:
  struct Watched {
    VcdVariable variable;
    VcdBits bits{};
    std::string text{};    ///< Of a real or a string, which have no `bits`.
    std::string levels{};  ///< Of a vector whose bits are dumped one by one.
    ValueKind kind = ValueKind::bits;
    bool has_unknown_texts = false;  ///< Its tests for text see `x` or `z` in place of a gap.
    bool has_changed = false;        ///< Since it was given; for the clock, ever.
  };

  /// What a code changes.
  struct Target {
    std::size_t watched = 0;
    std::size_t level = NameIndex::absent;  ///< Its place in `Watched::levels`, if it has one.
  };

  Watched& add(const VcdVariable& variable) {
    const auto link = [&](std::string_view code, std::size_t level) {
      const std::size_t number = codes_.add(code);
      if (number == targets_.size()) targets_.emplace_back();
      targets_[number].push_back({watched_.size(), level});
    };
    if (variable.bit_codes.empty()) link(variable.code, NameIndex::absent);
    for (std::size_t k = 0; k < variable.bit_codes.size(); ++k) link(variable.bit_codes[k], k);
    watched_.push_back(
        {.variable = variable, .levels = std::string(variable.bit_codes.size(), 'x')});
    return watched_.back();
  }

  bool change(const Target& target, std::string_view value, ValueKind kind) {
    Watched& watched = watched_[target.watched];
    if (target.level != NameIndex::absent) [[unlikely]] {
      if (value.size() != 1 || kind != ValueKind::bits) return false;
      watched.levels[target.level] = value[0];
      value = watched.levels;
    }
    VcdBits bits = kind == ValueKind::bits ? VcdBits::of(value, watched.variable) : VcdBits{};
    if (section == Section::dump_off) bits.unknown = '\0';
    const bool had_changed = std::exchange(watched.has_changed, true);
    if (target.watched == clock_) {
      // As in Verilog, it also rises from an unknown level. Its first value is no edge, and nor is
      // the one with which dumping resumes.
      has_risen_ |= had_changed && section == Section::changes && bits.magnitude == 1 &&
                    watched.bits.magnitude != 1;
    } else if (!had_changed) {
      changed_.push_back(target.watched);
    }
    watched.bits = bits;
    watched.kind = kind;
    if (kind == ValueKind::real) watched.text = value;
    if (kind == ValueKind::string) unescape_vcd_string(value, watched.text);
    return bits.kind != VcdBits::Kind::broken;
  }

  bool give(std::size_t number, InputBuilder& builder) {
    const Watched& watched = watched_[number];
    const VcdBits& bits = watched.bits;
    bool is_taken = true;
    if (watched.kind != ValueKind::bits) {
      // An empty cell of a table is a gap, but an empty string is a value.
      if (watched.text.empty()) decide_texts(number, {}, builder);
      is_taken = builder.set_value(number, builder.decode(watched.text));
    } else if (bits.kind == VcdBits::Kind::number) {
      const auto size = static_cast<double>(bits.magnitude);
      is_taken = builder.set_number(number, {{bits.magnitude}, bits.negative},
                                    bits.negative ? -size : size);
    } else if (bits.kind == VcdBits::Kind::huge) {
      return refuse_huge(watched.variable.path);
    } else if (watched.has_unknown_texts && bits.unknown != '\0') {
      decide_texts(number, {&bits.unknown, 1}, builder);
    }
    if (!is_taken) problem_ = builder.problem();
    return is_taken;
  }

  /// Gives only the signal's tests for text a value. Tools differ in the case of `x`, so the text
  /// that is asked for may be `lower` in any case.
  static void decide_texts(std::size_t number, std::string_view lower, InputBuilder& builder) {
    for (const SignalTest& test : builder.signals()[number].tests) {
      if (test.comparison.is_text)
        builder.valuation().set_value(test.bit, spells(test.comparison.text, {lower}));
    }
  }

  [[gnu::cold]] bool refuse_huge(const std::string& path) {
    problem_ =
        fail(Errc::overflow, {"the value of ", shown(path),
                              " needs more than 64 bits; test single ones, as in ", path, "[0]"});
    return false;
  }

  std::vector<Watched> watched_;
  CodeIndex codes_;
  std::vector<std::vector<Target>> targets_;  // For each of those.
  std::vector<std::size_t> changed_;  // The signals of which the builder has an older value.
  std::size_t clock_ = NameIndex::absent;
  bool has_risen_ = false;
  Error problem_;
};

}  // namespace timon::detail
