#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "timon/core/errc.hpp"
#include "timon/core/robustness.hpp"
#include "timon/evaluate/detail/margin/network.hpp"
#include "timon/signals/detail/sampler.hpp"

namespace timon::detail {

/// Where the margin of each proposition of a formula comes from.
class MarginSources {
 public:
  /// `bits` has the sampler's number for each proposition of the formula.
  [[gnu::cold]] MarginSources(const Calculator& calculator, std::span<const Id> bits) {
    for (const std::size_t bit : bits) {
      const Calculator::Atom* const atom = calculator.atom(bit);
      sources_.push_back({atom != nullptr ? *atom : Calculator::Atom{bit}, atom != nullptr});
    }
  }

  [[nodiscard]] std::size_t size() const { return sources_.size(); }

  /// A comparison without a value is as false as a proposition can be.
  [[gnu::always_inline]] void read(std::span<const std::uint64_t> holds, const double* registers,
                                   double* margins) const {
    for (const auto& [atom, has_sides] : sources_) {
      double margin = has_sides ? registers[atom.left] - registers[atom.right] : no_value;
      if (atom.relation < Relation::equal) margin = -margin;
      if (atom.relation == Relation::equal) margin = -std::abs(margin);
      if (is_nan(margin)) {
        const bool are_same_infinity = has_sides && registers[atom.left] == registers[atom.right];
        margin = are_same_infinity                                   ? 0
                 : (holds[atom.bit / 64] >> atom.bit % 64 & 1U) != 0 ? infinite
                                                                     : -infinite;
      }
      *margins++ = margin;
    }
  }

 private:
  struct Source {
    Calculator::Atom atom;
    bool has_sides;
  };
  std::vector<Source> sources_;
};

/// The robustness of a formula on one trace. It gathers rows into batches, settles values as their
/// windows close, and works out those that are open only when asked.
class MarginEngine {
  using Cell = monotone::Cell;

 public:
  MarginEngine(const monotone::SharedProgram& program, std::size_t propositions,
               std::size_t max_bytes)
      : network_{program},
        clock_{program->horizon},
        width_{propositions},
        max_bytes_{max_bytes},
        dense_{program->dense} {}

  /// The limit that it has passed, if any. Then its bounds are infinite.
  [[nodiscard]] Errc failure() const { return failure_; }

  /// Starts a row at `instant`, which is not before the last input, and later after `close`.
  /// Returns where the caller must write the margins of the propositions.
  [[gnu::always_inline]] double* add_row(Time instant) {
    if (!started_) clock_.instant = instant;
    started_ = true;
    advance(instant);
    if (!dense_ || stamps_.empty() || stamps_.back() != clock_.cell) {
      if (stamps_.size() >= batch) [[unlikely]]
        flush();
      stamps_.push_back(clock_.cell);
      if (margins_.size() < stamps_.size() * width_) [[unlikely]]
        margins_.resize(2 * stamps_.size() * width_);
    }
    return margins_.data() + (stamps_.size() - 1) * width_;
  }

  [[gnu::always_inline]] void advance(Time instant) {
    if (!started_) return;
    closed_ &= instant == clock_.instant;
    clock_.move_to(instant);
    if (clock_.cell > monotone::latest_present / 2) [[unlikely]]
      move_back();
  }

  /// No further row has the stamp of the last input.
  void close() { closed_ = started_; }
  void rebase(Time shift) { clock_.instant -= shift; }

  /// It takes time in proportion to what is pending.
  [[nodiscard]] Robustness bounds() const {
    if (failure_ != Errc::none) return {};
    MarginEngine rest = *this;
    const Cell known = clock_.cell + (closed_ ? 1 : 0);
    if (dense_ && !stamps_.empty() && stamps_.back() == known) rest.stamps_.pop_back();
    rest.network_.run(rest.stamps_, margins_.data(), width_, {known, true});
    // Adding 0 turns -0 into 0.
    return {rest.network_.best(0) + 0.0, -rest.network_.best(1) + 0.0};
  }

 private:
  static constexpr std::size_t batch = 128;

  /// A held row at the present instant stays, as another may still take its place.
  [[gnu::noinline]] void flush() {
    const bool stays = dense_ && !stamps_.empty() && stamps_.back() == clock_.cell;
    if (stays) stamps_.pop_back();
    if (failure_ == Errc::none) network_.run(stamps_, margins_.data(), width_, {clock_.cell});
    if (network_.bytes() > max_bytes_) failure_ = Errc::capacity;
    for (std::size_t k = 0; stays && k < width_; ++k)
      margins_[k] = margins_[stamps_.size() * width_ + k];
    stamps_.assign(stays ? 1 : 0, clock_.cell);
  }

  [[gnu::cold, gnu::noinline]] void move_back() {
    flush();
    const Cell shift = network_.move_back();
    clock_.cell -= shift;
    for (Cell& stamp : stamps_) stamp -= shift;
    if (clock_.cell <= monotone::latest_present) return;
    failure_ = Errc::overflow;
    clock_.cell = monotone::latest_present;
  }

  margin::Network network_;
  monotone::CellClock clock_;
  std::vector<Cell> stamps_;     // Of the rows that the network has not had.
  std::vector<double> margins_;  // `width_` for each of them.
  std::size_t width_;
  std::size_t max_bytes_;
  Errc failure_ = Errc::none;
  bool dense_;
  bool started_ = false;
  bool closed_ = false;
};

}  // namespace timon::detail
