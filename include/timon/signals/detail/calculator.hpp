#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "timon/core/interner.hpp"
#include "timon/signals/detail/functions.hpp"
#include "timon/signals/detail/signal_table.hpp"
#include "timon/signals/detail/symbol.hpp"

namespace timon::detail {

/// The arithmetic of all propositions of a table, as one program in which equal parts are shared.
/// It never changes; a run has its own registers.
///
/// The first registers are the slots of the signals. A signal without a value is NaN, and so is
/// all that depends on it, which makes a comparison false. A NaN that comes from numbers is an
/// error. A slot with a `Symbol` is read by no instruction, and only by `a == b`.
class Calculator {
 public:
  struct Instruction {
    Arithmetic op = Arithmetic::number;
    Id result = 0;
    std::array<Id, 3> operands{};  ///< Unused ones repeat the first.
    Id memory = 0;                 ///< For `prev`, its place among the values that are remembered.
  };

  /// A proposition that compares two registers.
  struct Atom {
    std::size_t bit = 0;
    Id left = 0;
    Relation relation = Relation::equal;
    Id right = 0;
  };

  /// A flag for each register. An empty one has no members.
  using RegisterSet = std::vector<bool>;

  /// `owners` is empty, or has a number for each proposition. Those with different numbers share
  /// nothing that `prev` remembers.
  [[gnu::cold]] explicit Calculator(const SignalTable& table, std::span<const Id> owners = {})
      : slots_{table.slots()}, initial_(slots_, no_value), texts_(slots_), varies_(slots_, true) {
    for (const TableSignal& signal : table.signals()) {
      if (!signal.is_number()) continue;
      texts_[signal.slot] = signal.name;
      for (const SignalTest& test : signal.tests) {
        if (test.comparison.is_text) continue;
        atoms_[test.bit] = {test.bit, static_cast<Id>(signal.slot), test.comparison.relation,
                            constant(test.threshold)};
      }
    }
    for (const auto& [bit, condition] : table.computed()) {
      const Id owner = owners.empty() ? no_id : owners[bit];
      computed_.push_back({bit, add(condition.left, table, owner), condition.relation,
                           add(condition.right, table, owner)});
      if (condition.equates_signals()) equations_.push_back(computed_.back());
    }
    for (const Atom& sides : computed_) atoms_[sides.bit] = sides;
  }

  [[nodiscard]] std::size_t slots() const { return slots_; }
  /// The registers with which a run starts.
  [[nodiscard]] const std::vector<double>& initial() const { return initial_; }
  /// How many values a run remembers for `prev`. They start as NaN.
  [[nodiscard]] std::size_t memories() const { return remembered_.size(); }
  [[nodiscard]] std::span<const Instruction> instructions() const { return instructions_; }
  /// The propositions whose bits `run` sets.
  [[nodiscard]] std::span<const Atom> computed() const { return computed_; }
  /// The sides of a proposition that compares numbers, even one that is decided elsewhere. Null
  /// for any other.
  [[nodiscard]] const Atom* atom(std::size_t bit) const {
    const auto place = atoms_.find(bit);
    return place == atoms_.end() ? nullptr : &place->second;
  }
  /// The signal or expression in a register, cut short.
  [[nodiscard]] const std::string& text(Id place) const { return texts_[place]; }
  /// Whether a register depends on some signal.
  [[nodiscard]] bool varies(Id place) const { return varies_[place]; }

  /// The registers on which none of the computed `propositions` depends.
  [[nodiscard]] RegisterSet unneeded_by(const std::vector<bool>& propositions) const {
    RegisterSet unneeded(initial_.size(), true);
    for (const Atom& atom : computed_) {
      if (propositions[atom.bit]) unneeded[atom.left] = unneeded[atom.right] = false;
    }
    for (std::size_t k = instructions_.size(); k-- > 0;) {
      if (unneeded[instructions_[k].result]) continue;
      for (const Id operand : instructions_[k].operands) unneeded[operand] = false;
    }
    return unneeded;
  }

  /// Fills the registers from their slots, and sets the bits of the computed propositions that
  /// hold. False if some result is no number, unless it is `unneeded`.
  [[gnu::always_inline]] bool run(double* registers, const double* memory, std::uint64_t* holds,
                                  const RegisterSet& unneeded) const {
    bool any_nan = false;
    for (const Instruction& step : instructions_) {
      const double result = value_of(step, registers, memory);
      registers[step.result] = result;
      any_nan |= is_nan(result);
    }
    for (const Atom& atom : computed_) {
      const bool is_true = in_relation(registers[atom.left], atom.relation, registers[atom.right]);
      holds[atom.bit / 64] |= std::uint64_t{is_true ? 1U : 0U} << atom.bit % 64;
    }
    for (const Atom& atom : equations_) {
      if (Symbol::is_in(registers[atom.left]) || Symbol::is_in(registers[atom.right])) [[unlikely]]
        compare_symbols(atom, registers, holds);
    }
    return !any_nan || first_fault(registers, unneeded) == nullptr;
  }

  /// Keeps what `prev` needs of an input that a monitor has accepted. A gap leaves the older value.
  void remember(const double* registers, double* memory, const RegisterSet& unneeded) const {
    for (const Instruction& step : remembered_) {
      const double value = registers[step.operands[0]];
      if (!is_nan(value) && !has(unneeded, step.result)) memory[step.memory] = value;
    }
  }

  /// Why `run` has failed.
  [[nodiscard, gnu::cold]] Error fault(const double* registers, const RegisterSet& unneeded) const {
    const Instruction& step = *first_fault(registers, unneeded);
    std::string values;
    for (std::size_t k = 0; k < step.operands.size(); ++k) {
      const Id operand = step.operands[k];
      if (!varies_[operand] || (k != 0 && operand == step.operands[0])) continue;
      join(values, " and ",
           concat({texts_[operand], " is ", ShortestDecimal{registers[operand]}.text()}));
    }
    return fail(Errc::not_a_number,
                {texts_[step.result], " is no number", values.empty() ? "" : " when ", values,
                 step.op == Arithmetic::bits
                     ? "; bits needs a whole number below 2^53, and up to 53 of its first 64 bits"
                     : "; it is worked out at every input, so multiply a division out, or keep "
                       "arguments in range with min and max"});
  }

 private:
  static bool has(const RegisterSet& set, Id place) { return !set.empty() && set[place]; }

  [[gnu::noinline]] static void compare_symbols(const Atom& atom, const double* registers,
                                                std::uint64_t* holds) {
    if (are_equal(registers[atom.left], registers[atom.right]))
      holds[atom.bit / 64] |= std::uint64_t{1} << atom.bit % 64;
  }

  [[gnu::always_inline]] static double value_of(const Instruction& step, const double* registers,
                                                const double* memory) {
    const double a = registers[step.operands[0]];
    const double b = registers[step.operands[1]];
    switch (step.op) {
      case Arithmetic::negate:
        return -a;
      case Arithmetic::add:
        return a + b;
      case Arithmetic::subtract:
        return a - b;
      case Arithmetic::multiply:
        return a * b;
      case Arithmetic::divide:
        return a / b;
      case Arithmetic::abs:
        return std::abs(a);
      case Arithmetic::min:
        return a < b || is_nan(a) ? a : b;
      case Arithmetic::max:
        return a > b || is_nan(a) ? a : b;
      case Arithmetic::prev:
        return is_nan(a) || is_nan(memory[step.memory]) ? a : memory[step.memory];
      default:
        return function_value(step.op, a, b, registers[step.operands[2]]);
    }
  }

  [[gnu::noinline]] static double function_value(Arithmetic op, double a, double b, double c) {
    switch (op) {
      case Arithmetic::remainder:
        return floored_remainder(a, b);
      case Arithmetic::sqrt:
        return std::sqrt(a);
      case Arithmetic::pow:
        return is_nan(a) || is_nan(b) ? no_value : std::pow(a, b);
      case Arithmetic::exp:
        return std::exp(a);
      case Arithmetic::log:
        return std::log(a);
      case Arithmetic::sin:
        return std::sin(a);
      case Arithmetic::cos:
        return std::cos(a);
      default:
        return bit_field(a, b, c);
    }
  }

  [[gnu::noinline]] const Instruction* first_fault(const double* registers,
                                                   const RegisterSet& unneeded) const {
    for (const Instruction& step : instructions_) {
      bool has_numbers = true;
      for (const Id operand : step.operands) has_numbers &= !is_nan(registers[operand]);
      if (has_numbers && is_nan(registers[step.result]) && !has(unneeded, step.result))
        return &step;
    }
    return nullptr;
  }

  /// The register of a part, and whether it is new.
  std::pair<Id, bool> place_for(std::initializer_list<std::int64_t> part) {
    const std::size_t place = slots_ + parts_.intern(part);
    const bool is_new = place == initial_.size();
    if (is_new) {
      initial_.push_back(no_value);
      texts_.emplace_back();
      varies_.push_back(false);
    }
    return {static_cast<Id>(place), is_new};
  }

  Id constant(double number) {
    const Id place = place_for({std::bit_cast<std::int64_t>(number)}).first;
    initial_[place] = number;
    return place;
  }

  Id emit(Arithmetic op, std::array<Id, 3> operands, Id owner = no_id) {
    const auto [place, is_new] =
        place_for({static_cast<int>(op), operands[0], operands[1], operands[2], owner});
    if (is_new) instructions_.push_back({op, place, operands, count(remembered_)});
    varies_[place] = varies_[operands[0]] || varies_[operands[1]] || varies_[operands[2]];
    if (is_new && op == Arithmetic::prev) remembered_.push_back(instructions_.back());
    return place;
  }

  Id emit(const Operation& step, std::span<const Id> in, Id owner) {
    if (step.op == Arithmetic::prev) return emit(step.op, {in[0], in[0], in[0]}, owner);
    if (step.op == Arithmetic::bits) return emit(step.op, {in[0], in[1], in[2]});
    Id place = emit(step.op, {in[0], in[in.size() > 1 ? 1 : 0], in[0]});
    for (std::size_t k = 2; k < in.size(); ++k) place = emit(step.op, {place, in[k], place});
    return place;
  }

  [[gnu::cold]] Id add(const Postfix& expression, const SignalTable& table, Id owner) {
    std::vector<Id> places;
    std::vector<Spelled> spelled;
    for (const Operation& step : expression) {
      if (step.arguments == 0) {
        const bool is_signal = step.op == Arithmetic::signal;
        places.push_back(is_signal ? static_cast<Id>(table.find(step.text)->slot)
                                   : constant(to_double(step.text)));
        spelled.push_back(is_signal ? spell_signal(step.text) : spell_number(step.text));
        continue;
      }
      const std::size_t first = places.size() - step.arguments;
      places[first] = emit(step, std::span{places}.subspan(first), owner);
      spelled[first] = spell_operation(step.op, std::span{spelled}.subspan(first));
      spelled[first].text = excerpt(spelled[first].text, 80);
      texts_[places[first]] = spelled[first].text;
      places.resize(first + 1);
      spelled.resize(first + 1);
    }
    return places.back();
  }

  std::size_t slots_;
  std::vector<double> initial_;
  std::vector<std::string> texts_;
  std::vector<bool> varies_;
  std::vector<Instruction> instructions_;
  std::vector<Atom> computed_;
  std::vector<Atom> equations_;  // Those of them that are `a == b` for two signals.
  std::map<std::size_t, Atom> atoms_;
  std::vector<Instruction> remembered_;  // Those for `prev`.
  Interner parts_;
};

}  // namespace timon::detail
