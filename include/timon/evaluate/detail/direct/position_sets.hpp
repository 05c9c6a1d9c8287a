#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/interner.hpp"
#include "timon/core/time.hpp"
#include "timon/evaluate/detail/direct/storage.hpp"

namespace timon::detail::direct {

/// The place of an event among those that are held, from 1. Position 0 stands for all that came
/// before them, and nothing is ever proved there.
using Position = std::size_t;

/// The positions from `begin` up to, and without, `end`. It is empty unless `begin < end`.
struct Stretch {
  Position begin = 0;
  Position end = 0;
};

/// Sets of positions, a bit each, that only grow.
///
/// Above the bits of a set lie two towers of summaries, in which a bit tells whether a word of the
/// level below has any member, or only members. A search so skips a run of any length in a few
/// steps: there are four levels for 16 million positions.
template <Storage S>
class BasicPositionSets {
 public:
  static constexpr std::size_t word_bits = 64;

  constexpr void allot(Allotment& allotment, std::size_t sets, std::size_t capacity) {
    divide(capacity);
    allotment.give(words_, sets * stride_);
  }

  /// All empty. `capacity` is a multiple of `word_bits`.
  [[gnu::noinline]] void assign(std::size_t sets, std::size_t capacity) {
    TIMON_ASSERT(capacity % word_bits == 0);
    sets_ = sets;
    divide(capacity);
    words_.assign(sets * stride_, 0);
  }
  void assign(const BasicPositionSets& other) {
    sets_ = other.sets_;
    divide(other.capacity());
    copy_elements(words_, other.words_);
  }

  [[nodiscard]] std::size_t capacity() const { return levels_[0].words * word_bits; }
  [[nodiscard]] std::uint64_t word(Id set, std::size_t index) const {
    return words_[set * stride_ + index];
  }
  [[nodiscard]] bool has(Id set, Position position) const {
    return (word(set, position / word_bits) >> position % word_bits & 1U) != 0;
  }

  /// Adds the positions that `bits` marks in one word.
  [[gnu::always_inline]] void add_bits(Id set, std::size_t index, std::uint64_t bits) {
    TIMON_ASSERT(set < sets_ && index < levels_[0].words);
    std::uint64_t& word = words_[set * stride_ + index];
    const std::uint64_t before = word;
    word |= bits;
    if (word != before && (before == 0 || word == full)) [[unlikely]]
      summarise(set, index);
  }
  void add(Id set, Position position) {
    add_bits(set, position / word_bits, std::uint64_t{1} << position % word_bits);
  }
  [[gnu::always_inline]] void add_all(Id set, Stretch stretch) {
    for (Position at = stretch.begin; at < stretch.end; at = (at | (word_bits - 1)) + 1)
      add_bits(set, at / word_bits, first_bits({at, stretch.end}));
  }

  /// Whether it is neither the first nor the last of its word.
  static bool is_inside_word(Position position) { return (position + 1) % word_bits > 1; }
  /// For such a position after a member, which leaves the summaries as they are.
  void add_inside_word(Id set, Position position) {
    TIMON_ASSERT(is_inside_word(position) && has(set, position - 1));
    words_[set * stride_ + position / word_bits] |= std::uint64_t{1} << position % word_bits;
  }

  /// The bits of `stretch` in the word of its first position.
  static std::uint64_t first_bits(Stretch stretch) {
    TIMON_ASSERT(stretch.begin < stretch.end);
    const std::size_t length = lesser(stretch.end - stretch.begin, word_bits);
    return full >> (word_bits - length) << stretch.begin % word_bits;
  }

  /// The first position of `within` that is a `member` or is none; `within.end` if there is no
  /// such.
  [[nodiscard, gnu::always_inline]] Position first(Id set, bool member, Stretch within) const {
    if (within.begin >= within.end) return within.end;
    const std::uint64_t bits =
        (word(set, within.begin / word_bits) ^ flip(member)) >> within.begin % word_bits;
    if (bits != 0) return lesser(within.begin + lowest(bits), within.end);
    if ((within.begin | (word_bits - 1)) + 1 >= within.end) return within.end;
    return lesser(search_up(set, member, 0, within.begin), within.end);
  }

  /// The last such position before `end`; 0 if there is none.
  [[nodiscard, gnu::always_inline]] Position last(Id set, bool member, Position end) const {
    if (end == 0) return 0;
    const Position at = end - 1;
    const std::uint64_t bits = (word(set, at / word_bits) ^ flip(member))
                               << (word_bits - 1 - at % word_bits);
    if (bits != 0) return at - static_cast<std::size_t>(std::countl_zero(bits));
    const Position found = search_down(set, member, 0, at);
    return found == nowhere ? 0 : found;
  }

  /// Gives `set` the members that it has in `other`, which has the same size.
  void copy_set(Id set, const BasicPositionSets& other) {
    TIMON_ASSERT(other.stride_ == stride_);
    for (std::size_t k = set * stride_; k < (set + 1) * stride_; ++k) words_[k] = other.words_[k];
  }

  /// Becomes `other` with a new `capacity`, and with each position less by `shift`, a multiple of
  /// `word_bits`.
  [[gnu::noinline]] void assign_shifted(const BasicPositionSets& other, std::size_t capacity,
                                        Position shift) {
    TIMON_ASSERT(shift % word_bits == 0 && other.capacity() <= capacity + shift);
    assign(other.sets_, capacity);
    for (Id set = 0; set < sets_; ++set) {
      for (std::size_t k = 0; k + shift / word_bits < other.levels_[0].words; ++k) {
        add_bits(set, k, other.word(set, k + shift / word_bits) & (k == 0 ? full - 1 : full));
      }
    }
  }

 private:
  static constexpr std::uint64_t full = ~std::uint64_t{0};
  static constexpr std::size_t nowhere = ~std::size_t{0};

  struct Level {
    std::size_t words = 0;
    /// Where it starts in a set: in the tower for "only members", and in that for "any member".
    std::array<std::size_t, 2> offsets{};
  };

  /// Lays out the levels of one set.
  constexpr void divide(std::size_t capacity) {
    levels_[0] = {capacity / word_bits, {0, 0}};
    stride_ = levels_[0].words;
    for (depth_ = 1; levels_[depth_ - 1].words > 1; ++depth_) {
      const std::size_t words = (levels_[depth_ - 1].words + word_bits - 1) / word_bits;
      levels_[depth_] = {words, {stride_, stride_ + words}};
      stride_ += 2 * words;
    }
  }

  static std::uint64_t flip(bool member) { return member ? 0 : full; }
  static std::size_t lowest(std::uint64_t bits) {
    return static_cast<std::size_t>(std::countr_zero(bits));
  }
  static std::size_t highest(std::uint64_t bits) {
    return word_bits - 1 - static_cast<std::size_t>(std::countl_zero(bits));
  }

  /// A bit for each place of a word at `level` under which some position is a `member`, or is none.
  [[nodiscard]] std::uint64_t wanted(Id set, bool member, std::size_t level,
                                     std::size_t index) const {
    return word(set, levels_[level].offsets[member ? 1 : 0] + index) ^ flip(member);
  }

  [[gnu::noinline]] void summarise(Id set, std::size_t word_index) {
    for (const bool any : {true, false}) {
      std::uint64_t below = word(set, word_index);
      for (std::size_t level = 1, index = word_index; level < depth_ && (any || below == full);
           ++level, index /= word_bits) {
        below = words_[set * stride_ + levels_[level].offsets[any ? 1 : 0] + index / word_bits] |=
            std::uint64_t{1} << index % word_bits;
      }
    }
  }

  /// The first wanted place of `level` from `place` on.
  [[nodiscard, gnu::noinline]] std::size_t search_up(Id set, bool member, std::size_t level,
                                                     std::size_t place) const {
    if (level == depth_ || place / word_bits >= levels_[level].words) return nowhere;
    const std::uint64_t bits = wanted(set, member, level, place / word_bits) >> place % word_bits;
    if (bits != 0) return place + lowest(bits);
    const std::size_t index = search_up(set, member, level + 1, place / word_bits + 1);
    if (index >= levels_[level].words) return nowhere;
    return index * word_bits + lowest(wanted(set, member, level, index));
  }

  /// The last wanted place of `level` up to `place`.
  [[nodiscard, gnu::noinline]] std::size_t search_down(Id set, bool member, std::size_t level,
                                                       std::size_t place) const {
    const std::uint64_t bits =
        wanted(set, member, level, place / word_bits) & full >> (word_bits - 1 - place % word_bits);
    if (bits != 0) return place - place % word_bits + highest(bits);
    const std::size_t index =
        place < word_bits ? nowhere : search_down(set, member, level + 1, place / word_bits - 1);
    if (index == nowhere) return nowhere;
    return index * word_bits + highest(wanted(set, member, level, index));
  }

  Array<S, std::uint64_t> words_;
  std::size_t stride_ = 0;
  std::size_t sets_ = 0;
  std::size_t depth_ = 0;
  std::array<Level, 7> levels_{};  // Enough for 2^42 positions.
};

using PositionSets = BasicPositionSets<Storage::heap>;

}  // namespace timon::detail::direct
