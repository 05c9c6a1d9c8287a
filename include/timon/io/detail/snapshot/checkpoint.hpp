#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "timon/io/detail/snapshot/sealed_bytes.hpp"
#include "timon/io/timeline.hpp"

// The file of `timon check --save`, version 1: a suite's snapshot, and its place in the trace.
namespace timon::detail {

inline constexpr std::string_view checkpoint_name = "timon checkpoint";
inline constexpr int checkpoint_version = 1;

struct Checkpoint {
  /// The width of the interval for which the resolution made room, or 0. It settles the default.
  std::uint64_t widest = 0;
  bool widest_in_seconds = false;
  TraceInput like{};  ///< Has a stamp of the trace's kind.
  Timeline timeline{1};
  std::string suite{};
};

struct TimelineBytes {
  static bool same_scale(const Timeline& a, const Timeline& b) {
    return a.scale_ == b.scale_ && a.uncertainty_ == b.uncertainty_;
  }

  static void write(const Timeline& timeline, ByteWriter& out) {
    const auto anchor = [&](const Timeline::Anchor& a) {
      out.numbers(a.stamp, a.ticks, a.valid_from);
    };
    out.numbers(timeline.scale_, timeline.uncertainty_, timeline.floor_, timeline.known_from_);
    anchor(timeline.anchor_);
    out.numbers(timeline.earlier_.size());
    for (const Timeline::Anchor& earlier : timeline.earlier_) anchor(earlier);
  }

  /// The ranges are those that placing keeps, and in which its arithmetic is safe.
  static Timeline read(bool dates, ByteReader& in) {
    constexpr Time far = Timeline::far;
    const auto anchor = [&](Time least, Time most) {
      const Time stamp = dates ? in.number(0, beyond_dates) : in.number();
      return Timeline::Anchor{static_cast<std::uint64_t>(stamp), in.number(least, most),
                              in.number(-2 * far, 2 * far)};
    };
    const Time scale = in.number(1, static_cast<Time>(decimal_one));
    Timeline timeline{scale, in.number(0, max_bound)};
    timeline.floor_ = in.number(0, far + far / 2);
    timeline.known_from_ = in.number(-far, 2 * far);
    timeline.anchor_ = anchor(timeline.floor_ - far / 2, timeline.floor_ + max_bound);
    for (Time n = in.number(0, static_cast<Time>(Timeline::most_pauses)); n > 0; --n) {
      timeline.earlier_.push_back(anchor(-2 * far, 2 * far));
    }
    return timeline;
  }

 private:
  static constexpr Time beyond_dates = Time{1} << 40;  // In seconds.
};

inline std::string write_checkpoint(const Checkpoint& point) {
  ByteWriter out;
  out.numbers(point.widest, point.widest_in_seconds, point.like.is_date,
              point.like.zone.has_value());
  if (point.like.zone) out.numbers(*point.like.zone);
  TimelineBytes::write(point.timeline, out);
  out.text(point.suite);
  return out.seal(checkpoint_name, checkpoint_version);
}

inline Result<Checkpoint> read_checkpoint(std::string_view bytes) {
  constexpr Time day = 86'400;
  auto in = ByteReader::unseal(bytes, checkpoint_name, checkpoint_version);
  if (!in) return in.error();
  Checkpoint point{static_cast<std::uint64_t>(in->number()), in->number(0, 1) != 0};
  point.like.is_date = in->number(0, 1) != 0;
  if (in->number(0, 1) != 0) point.like.zone = static_cast<std::int32_t>(in->number(-day, day));
  point.timeline = TimelineBytes::read(point.like.is_date, *in);
  point.suite = in->text();
  if (!in->damaged() && in->left() == 0) return point;
  return fail(Errc::bad_input, {"the ", checkpoint_name, " holds a position that is impossible"});
}

}  // namespace timon::detail
