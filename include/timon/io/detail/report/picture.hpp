#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/report/tracks.hpp"
#include "timon/logic/detail/explain/narrator.hpp"

namespace timon::detail {

/// How a report writes instants and spans of time.
struct ReportTimes {
  const TimeSpelling& spelling;
  std::string_view unit;
  Time ticks_per_unit;

  [[nodiscard]] std::string span(Time ticks) const {
    return concat(
        {short_number(static_cast<double>(ticks) / static_cast<double>(ticks_per_unit), 9),
         unit.empty()        ? ""
         : is_digit(unit[0]) ? " \xC3\x97 "
                             : " ",
         unit});
  }
};

/// The lanes and curves of a requirement over a time axis, in SVG.
class Picture {
 public:
  /// What `reason` cites, with a margin; or the last few events if that is one instant. The origin
  /// of `plot` is the instant of the finding.
  static std::string of_finding(const Plot& plot, const Reason& reason, bool is_violated,
                                const ReportTimes& times) {
    std::vector<Time> landmarks{plot.origin};
    for (const Obligation& obligation : reason.obligations) {
      for (const auto& event : {obligation.event, obligation.offender}) {
        if (event) landmarks.insert(landmarks.end(), {event->time.earliest, event->time.latest});
      }
      for (const auto& end : {obligation.from, obligation.until}) {
        if (end && !spelled(times.spelling, *end).empty()) landmarks.push_back(*end);
      }
    }
    double from = plot.position(std::ranges::min(landmarks));
    const double to = plot.position(std::ranges::max(landmarks));
    if (from == to && !plot.moments.empty())
      from = std::min(
          from,
          plot.moments[plot.moments.size() - lesser<std::size_t>(plot.moments.size(), 60)].from);
    const double span = std::max(to - from, 1.0);
    Picture picture{plot, times, from - span / 3, to + span / 10};
    if (!reason.obligations.empty()) picture.window(reason.obligations.front());
    picture.tracks();
    for (const Obligation& obligation : reason.obligations) {
      for (const auto& event : {obligation.event, obligation.offender}) {
        if (event) picture.cite(*event);
      }
    }
    picture.verdict(0, is_violated ? "violated" : "end");
    for (const Time landmark : landmarks)
      picture.axis_mark(plot.position(landmark), spelled(times.spelling, landmark), 2);
    return picture.finish(reason.text);
  }

  /// All of `plot`, which is not empty and ends at its origin. `violations` are positions.
  static std::string of_run(const Plot& plot, std::span<const double> violations,
                            const ReportTimes& times) {
    const double from = std::min(plot.moments.front().from, -1.0);
    Picture picture{plot, times, from * 1.01, std::max(plot.moments.back().to, 0.0) - from / 100};
    picture.tracks();
    int last = 0;
    for (const double position : violations) {
      if (std::exchange(last, picture.tracks_.x(position)) != picture.tracks_.x(position))
        picture.verdict(position, position == violations[0] ? "violated" : "");
    }
    picture.axis_mark(plot.moments.front());
    picture.axis_mark(0, spelled(times.spelling, plot.origin), 2);
    return picture.finish("The whole run");
  }

 private:
  static constexpr int top = 24;

  Picture(const Plot& plot, const ReportTimes& times, double from, double to)
      : plot_{plot},
        times_{times},
        tracks_{plot, from, to},
        from_{from},
        to_{to},
        axis_{top + Tracks::lane_height * static_cast<int>(plot.names.size()) +
              Tracks::panel_height * static_cast<int>(plot.panels.size()) + 6} {}

  static int middle(std::size_t lane) {
    return top + Tracks::lane_height * static_cast<int>(lane) + Tracks::lane_height / 2;
  }
  [[nodiscard]] int x(Time instant) const { return tracks_.x(plot_.position(instant)); }

  void tracks() {
    for (std::size_t lane = 0; lane < plot_.names.size(); ++lane)
      tracks_.lane(svg_, lane, middle(lane));
    int y = top + Tracks::lane_height * static_cast<int>(plot_.names.size()) + 6;
    for (const Plot::Panel& panel : plot_.panels)
      tracks_.panel(svg_, panel, std::exchange(y, y + Tracks::panel_height));
  }

  void window(const Obligation& obligation) {
    if (!obligation.from && !obligation.until) return;
    const int from = obligation.from ? x(*obligation.from) : Svg::left;
    svg_.box("window", from, top,
             greater(obligation.until ? x(*obligation.until) : Svg::right, from + 1), axis_,
             obligation.text);
  }

  /// A ring, drawn out if the instant is uncertain.
  void cite(const LoggedEvent& event) {
    const std::uint64_t lanes = plot_.lanes_of(event);
    for (std::size_t lane = 0; lane < plot_.names.size(); ++lane) {
      if ((lanes >> lane & 1U) != 0)
        svg_.box("cited", x(event.time.earliest) - 8, middle(lane) - 8, x(event.time.latest) + 8,
                 middle(lane) + 8, event_text(event, times_.spelling));
    }
  }

  void verdict(double position, std::string_view word) {
    const std::string_view kind = word == "end" ? "end" : "verdict";
    svg_.line(kind, tracks_.x(position), top - 4, tracks_.x(position), axis_);
    if (!word.empty()) svg_.label(kind, tracks_.x(position), top - 9, word);
  }

  void axis_mark(const Plot::Moment& moment, int gap = 0) {
    const std::string words = moment.instant ? spelled(times_.spelling, *moment.instant) : "";
    axis_mark(moment.from,
              words.empty() && moment.line != 0
                  ? std::string{concat({"line ", digits(moment.line)})}
                  : words,
              1, gap);
  }

  /// Labels a position if one of the first `rows` has room for it and a `gap` on each side.
  void axis_mark(double position, const std::string& words, std::size_t rows, int gap = 0) {
    const int at = tracks_.x(position);
    const int half = 4 * static_cast<int>(words.size()) + 4;
    const int centre = lesser(at, Svg::width - half);
    if (words.empty() || std::ranges::count(marks_, at) != 0) return;
    for (std::size_t row = 0; row < rows; ++row) {
      if (std::ranges::any_of(taken_[row], [&](const auto& other) {
            return other.first < centre + half + gap && centre - half - gap < other.second;
          }))
        continue;
      taken_[row].emplace_back(centre - half, centre + half);
      svg_.line("axis", marks_.emplace_back(at), axis_, at, axis_ + 5);
      return svg_.label("time", centre, axis_ + (row == 0 ? 19 : 35), words);
    }
  }

  /// Labels round stamps. False unless they are numbers that a double holds exactly.
  bool round_marks() {
    const std::string origin = spelled(times_.spelling, plot_.origin);
    const double zero =
        parse_signed(origin)
            ? std::round(to_double(origin) * static_cast<double>(times_.ticks_per_unit))
            : infinite;
    if (std::abs(zero) + std::abs(from_) + std::abs(to_) > 0x1p50) return false;
    double step = 1;
    for (int k = 0; 10 * step < to_ - from_; ++k) step *= k % 3 == 1 ? 2.5 : 2;
    for (double at = std::ceil((zero + from_) / step) * step - zero; at <= to_; at += step)
      axis_mark(at, spelled(times_.spelling, plot_.origin + static_cast<Time>(at)), 1, 6);
    return true;
  }

  /// Adds the axis, with a notch for each event if they are few, and further labels.
  std::string finish(std::string_view hint) {
    const bool is_scaled = !tracks_.is_sparse() && round_marks();
    Svg::Path notches;
    for (const Plot::Moment& moment : tracks_.moments()) {
      if (!tracks_.shows(moment)) continue;
      if (tracks_.is_sparse())
        notches.segment(tracks_.x(moment.from), axis_ - 4, tracks_.x(moment.from), axis_);
      if (!is_scaled && tracks_.x(moment.from) != Svg::left) axis_mark(moment, 30);
    }
    notches.segment(Svg::left, axis_, Svg::right, axis_);
    svg_.path("axis", notches);
    const bool is_clock = spelled(times_.spelling, plot_.origin).find(':') != std::string::npos;
    svg_.label("unit", 8, axis_ + 19,
               times_.unit.empty() || is_clock ? Text{"time"} : concat({"time in ", times_.unit}));
    return svg_.finish(axis_ + (taken_[1].empty() ? 28 : 44), hint);
  }

  const Plot& plot_;
  const ReportTimes& times_;
  Tracks tracks_;
  double from_;
  double to_;
  int axis_;
  Svg svg_;
  std::vector<int> marks_;
  std::array<std::vector<std::pair<int, int>>, 2> taken_;  // By the labels of each row.
};

}  // namespace timon::detail
