#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "timon/monitor/detail/static/static_layout.hpp"
#include "timon/monitor/detail/tables/flatten.hpp"

// No allocation outlives constant evaluation, so the tables leave it in arrays of a generous fixed
// size. Only narrowed copies of the exact size reach the program.
namespace timon::detail {

template <class T, std::size_t Most>
struct Bounded {
  T items[Most]{};  // NOLINT(*-avoid-c-arrays): cheaper to evaluate than std::array.
  std::size_t size = 0;

  /// False if not all of `from` fits.
  constexpr bool append(const auto& from) {
    for (const T& item : from) {
      if (size == Most) return false;
      items[size++] = item;
    }
    return true;
  }
};

using RefusalText = Bounded<char, 400>;

struct StaticImage {
  Bounded<tables_v1::Location<Id>, 256> locations;
  Bounded<tables_v1::Range<Id>, 4096> rows;
  Bounded<tables_v1::Edge<Id>, 1024> edges;
  Bounded<tables_v1::Range<Id>, 512> zones;
  Bounded<tables_v1::Test<Time>, 512> tests;
  Bounded<tables_v1::Limit<Time>, 512> limits;
  Bounded<std::uint8_t, 512> origins;
  Bounded<tables_v1::Decision<Id>, 512> decisions;
  Bounded<Id, 256> initial;
  Bounded<char, 4096> names;
  Bounded<std::size_t, 256> name_ends;
  WideTables scalars{};
  StaticLayout layout{};
  RefusalText refusal;  ///< Empty if all went well.

  [[nodiscard]] constexpr std::string_view name(std::size_t index) const {
    const std::size_t begin = index == 0 ? 0 : name_ends.items[index - 1];
    return {names.items + begin, name_ends.items[index] - begin};
  }

  /// False if something does not fit.
  constexpr bool fill(const FlatTables& flat, const Alphabet& alphabet) {
    scalars = flat.scalars;
    for (const Text& text : alphabet.names()) {
      if (!names.append(text) || !name_ends.append(std::array{names.size})) return false;
    }
    bool fits = true;
    for_each_array([&](auto /*name*/, auto& to, const auto& from) { fits &= to.append(from); },
                   *this, flat);
    return fits;
  }
};

constexpr StaticImage refused_image(std::string_view reason) {
  StaticImage image;
  image.layout.capacity = 1;  // Still a property, so that no other errors follow the reason.
  image.refusal.append(reason.substr(0, sizeof image.refusal.items - 1));
  return image;
}

/// `Source` has a function `automata(options, budget)`.
template <class Source>
constexpr StaticImage static_image(const Options& options, const Capacity& capacity) {
  constexpr std::int64_t bound_work = 200'000;
  Budget budget{options.limits};
  Result<AutomatonPair> pair = Source::automata(options, budget);
  if (!pair) return refused_image(pair.error().message);
  const Result<FlatTables> flat = flatten(*pair, options, budget);
  if (!flat) return refused_image(flat.error().message);
  const Result<StaticLayout> layout = static_layout(*flat, capacity, bound_work);
  if (!layout) return refused_image(layout.error().message);
  StaticImage image;
  image.layout = *layout;
  if (image.fill(*flat, pair->sides[0].alphabet)) return image;
  return refused_image("the tables are too large to build in the compiler; use timon gen");
}

/// Gives elements of the tables narrower numbers, which are known to fit.
template <ZoneNumber Word, std::unsigned_integral Index>
struct Narrow {
  static constexpr std::uint8_t from(std::uint8_t clock) { return clock; }
  static constexpr Index from(Id index) { return static_cast<Index>(index); }
  static constexpr Word from(Time word) { return static_cast<Word>(word); }
  static constexpr tables_v1::Range<Index> from(const tables_v1::Range<Id>& range) {
    return {from(range.begin), from(range.end)};
  }
  static constexpr tables_v1::Test<Word> from(const tables_v1::Test<Time>& test) {
    return {test.left, test.right, from(test.bound)};
  }
  static constexpr tables_v1::Limit<Word> from(const tables_v1::Limit<Time>& limit) {
    return {from(limit.lower), from(limit.upper)};
  }
  static constexpr tables_v1::Decision<Index> from(const tables_v1::Decision<Id>& step) {
    return {from(step.proposition), from(step.if_false), from(step.if_true)};
  }
  static constexpr tables_v1::Edge<Index> from(const tables_v1::Edge<Id>& edge) {
    return {from(edge.target), from(edge.condition), from(edge.origins), from(edge.guard)};
  }
  static constexpr tables_v1::Location<Index> from(const tables_v1::Location<Id>& place) {
    return {from(place.alive), from(place.limits), place.clocks, place.side, place.immortal};
  }
};

/// The tables of `Built::image` in their narrowest form.
template <class Built>
class NarrowTables {
  static constexpr StaticLayout layout = Built::image.layout;
  static constexpr WideTables wide = Built::image.scalars;
  using Word = std::conditional_t<layout.word_bytes == 4, std::int32_t, std::int64_t>;
  using Index = std::conditional_t<layout.index_bytes == 1, std::uint8_t, std::uint16_t>;
  using To = Narrow<Word, Index>;

  template <auto Member>
  static constexpr auto narrowed() {
    constexpr std::size_t size = (Built::image.*Member).size;
    const auto& items = (Built::image.*Member).items;
    std::array<decltype(To::from(items[0])), greater<std::size_t>(size, 1)> result{};
    for (std::size_t k = 0; k < size; ++k) result[k] = To::from(items[k]);
    return result;
  }
  template <auto Member>
  static constexpr auto array = narrowed<Member>();

 public:
  static constexpr tables_v1::Tables<Word, Index> tables{
      array<&StaticImage::locations>.data(),
      array<&StaticImage::rows>.data(),
      array<&StaticImage::edges>.data(),
      array<&StaticImage::zones>.data(),
      array<&StaticImage::tests>.data(),
      array<&StaticImage::limits>.data(),
      array<&StaticImage::origins>.data(),
      Built::image.decisions.size == 0 ? nullptr : array<&StaticImage::decisions>.data(),
      array<&StaticImage::initial>.data(),
      To::from(wide.initial_count),
      To::from(wide.columns),
      To::from(wide.possible),
      wide.column_mask,
      wide.alphabet,
      To::from(wide.largest_constant),
      wide.ticks_per_second,
      wide.clocks,
      wide.has_assumption};
};

}  // namespace timon::detail
