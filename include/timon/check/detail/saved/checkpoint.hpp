#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "timon/io/detail/stored/sealed_bytes.hpp"
#include "timon/io/detail/trace/trace_types.hpp"
#include "timon/logic/timing.hpp"

// The file of a check that is saved: the members of `Checkpoint` in order, in the envelope of
// sealed_bytes.hpp. Version 1 lacks `is_time_of_day` and `unit`, and version 2 all that follows
// `suite`.
namespace timon::detail {

inline constexpr std::string_view checkpoint_name = "timon checkpoint";
inline constexpr int checkpoint_version = 3;

/// For each signal that was a gap at the first event: how many inputs came before its first value,
/// or `still_a_gap`.
using LeadingGaps = std::map<std::string, std::uint64_t>;
inline constexpr std::uint64_t still_a_gap = ~std::uint64_t{0};

struct Checkpoint {
  /// The width of the interval for which the ticks left room. With it, the same options give the
  /// same ticks.
  std::optional<WrittenTime> widest{};
  /// Has a stamp of the trace's kind: `is_date`, any `zone`, `is_time_of_day` and `unit`.
  TraceInput like{};
  std::vector<Time> timeline{};  ///< `Timeline::state`
  std::string suite{};           ///< Its snapshot.
  /// Over all pieces. Empty if there has been no event.
  std::optional<LeadingGaps> gaps{};
  /// The last stamp as it was written, once any has been rounded.
  std::optional<Decimal> last_of_doubles{};
};

inline std::string write_checkpoint(const Checkpoint& point) {
  ByteWriter out;
  const WrittenTime widest = point.widest.value_or(WrittenTime{});
  const TraceInput& like = point.like;
  out.numbers(widest.value.whole, widest.unit != 0, like.is_date, like.zone.has_value());
  if (like.zone) out.numbers(*like.zone);
  out.numbers(like.is_time_of_day, like.unit.whole, like.unit.fraction);
  for (const Time number : point.timeline) out.numbers(number);
  out.text(point.suite);
  out.numbers(point.gaps.has_value());
  if (point.gaps) {
    out.numbers(point.gaps->size());
    for (const auto& [name, inputs] : *point.gaps) {
      out.text(name);
      out.numbers(inputs);
    }
  }
  out.numbers(point.last_of_doubles.has_value());
  if (const auto& last = point.last_of_doubles)
    out.numbers(last->whole, last->fraction, last->truncated);
  return out.seal(checkpoint_name, checkpoint_version);
}

inline TraceInput read_stamp_kind(ByteReader& in) {
  constexpr std::int64_t day = 86'400;
  TraceInput like{.is_date = in.flag()};
  if (in.flag()) like.zone = static_cast<std::int32_t>(in.number(-day, day));
  if (in.version() == 1) return like;
  like.is_time_of_day = in.flag();
  like.unit = {in.below(std::uint64_t{1'000'001}), in.below(decimal_one)};
  return like;
}

inline LeadingGaps read_gaps(ByteReader& in) {
  LeadingGaps gaps;
  for (std::size_t n = in.count(); n > 0; --n) {
    const std::string name{in.text()};
    in.read(gaps[name]);
  }
  return gaps;
}

inline Result<Checkpoint> read_checkpoint(std::string_view bytes) {
  auto in = ByteReader::unseal(bytes, checkpoint_name, checkpoint_version);
  if (!in) return in.error();
  Checkpoint point;
  const WrittenTime widest{{static_cast<std::uint64_t>(in->number())},
                           in->flag() ? nanoseconds_per_second : 0};
  if (widest.value != Decimal{}) point.widest = widest;
  point.like = read_stamp_kind(*in);
  for (int k = 0; k < 7; ++k) point.timeline.push_back(in->number());
  const std::size_t triples = in->below(in->left() / 3 + 1);
  point.timeline.push_back(static_cast<Time>(triples));
  for (std::size_t k = 0; k < 3 * triples; ++k) point.timeline.push_back(in->number());
  point.suite = in->text();
  // An earlier version does not tell, so no signal is held to have been only gaps.
  if (in->version() < 3) {
    point.gaps.emplace();
  } else {
    if (in->flag()) point.gaps = read_gaps(*in);
    if (in->flag())
      point.last_of_doubles =
          Decimal{static_cast<std::uint64_t>(in->number()), in->below(decimal_one), in->flag()};
  }
  if (in->finished()) return point;
  return fail(Errc::bad_input, {"the timon checkpoint holds a position that is impossible"});
}

inline Error cannot_resume(std::string_view file, const Error& why) {
  return fail(why.code, {file, ": cannot resume: ", why.message});
}

}  // namespace timon::detail
