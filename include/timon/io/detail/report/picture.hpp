#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "timon/io/detail/text/escape.hpp"
#include "timon/logic/detail/explain/narrator.hpp"

namespace timon::detail {

/// The timeline of one violation in SVG: a lane for each name, the window and the verdict.
class Picture {
 public:
  /// `reason` and `spelling` must outlive this.
  Picture(const Reason& reason, Time violated, const TimeSpelling& spelling)
      : reason_{reason}, spelling_{spelling}, violated_{violated} {
    choose_range();
    for (const LoggedEvent& event : reason.events) {
      if (is_shown(event)) for_each_lane(event, [](std::size_t /*lane*/) {});
    }
  }

  std::string svg() {
    const Time axis = top + lane_height * static_cast<Time>(greater<std::size_t>(lanes_.size(), 1));
    put({R"(<svg role="img" viewBox="0 0 )", number(width), " ", number(axis + 44), R"("><title>)",
         xml_text(reason_.text), "</title>"});
    if (!reason_.obligations.empty()) window(reason_.obligations.front(), axis);
    for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
      line("lane", left, right, middle(lane), middle(lane));
      label("name", left - 10, middle(lane) + 4, excerpt(lanes_[lane], 18));
    }
    line("axis", left, right, axis, axis);
    line("verdict", x(violated_), x(violated_), top - 8, axis);
    label("verdict", x(violated_), top - 13, "violated");
    for (const LoggedEvent& event : reason_.events) {
      if (is_shown(event)) for_each_lane(event, [&](std::size_t lane) { mark(event, lane); });
    }
    scale(axis);
    return text_ + "</svg>";
  }

 private:
  static constexpr Time width = 960;
  static constexpr Time left = 150;
  static constexpr Time right = 920;
  static constexpr Time top = 28;
  static constexpr Time lane_height = 26;
  static constexpr std::size_t most_lanes = 8;

  static std::string number(Time value) { return signed_digits(value); }
  static Time middle(std::size_t lane) {
    return top + lane_height * static_cast<Time>(lane) + lane_height / 2;
  }

  /// What the reason cites, with a margin; or the last few events if that is one instant.
  void choose_range() {
    landmarks_ = {violated_};
    for (const Obligation& obligation : reason_.obligations) {
      for (const auto& event : {obligation.event, obligation.offender}) {
        if (event) landmarks_.insert(landmarks_.end(), {event->time.earliest, event->time.latest});
      }
      for (const auto& end : {obligation.from, obligation.until}) {
        if (end && !spelled(spelling_, *end).empty()) landmarks_.push_back(*end);
      }
    }
    Between<Time> range{std::ranges::min(landmarks_), std::ranges::max(landmarks_)};
    if (range.earliest == range.latest && !reason_.events.empty()) {
      range.earliest = lesser(range.earliest, reason_.events.front().time.earliest);
    }
    const double span = std::max(real(range.latest) - real(range.earliest), 1.0);
    origin_ = real(range.earliest) - span / 4;
    pixels_per_tick_ = real(right - left) / (span * 1.35);
  }

  static double real(Time value) { return static_cast<double>(value); }

  [[nodiscard]] Time x(Time instant) const {
    const double offset = (real(instant) - origin_) * pixels_per_tick_;
    return left + static_cast<Time>(std::clamp(offset, 0.0, real(right - left)));
  }

  [[nodiscard]] bool is_shown(const LoggedEvent& event) const {
    return real(event.time.latest) >= origin_;
  }

  [[nodiscard]] bool is_cited(const LoggedEvent& event) const {
    // Events from before a snapshot have no lines to tell them apart.
    const auto is_it = [&](const std::optional<LoggedEvent>& cited) {
      return cited && cited->line == event.line && cited->names == event.names &&
             cited->time.earliest == event.time.earliest && cited->time.latest == event.time.latest;
    };
    return std::ranges::any_of(reason_.obligations, [&](const Obligation& obligation) {
      return is_it(obligation.event) || is_it(obligation.offender);
    });
  }

  void for_each_lane(const LoggedEvent& event, std::invocable<std::size_t> auto visit) {
    const auto lane_of = [&](std::string_view name) {
      if (std::ranges::find(lanes_, name) == lanes_.end() && lanes_.size() >= most_lanes) {
        name = "(others)";
      }
      const auto lane = static_cast<std::size_t>(std::ranges::find(lanes_, name) - lanes_.begin());
      if (lane == lanes_.size()) lanes_.emplace_back(name);
      return lane;
    };
    if (event.names.empty()) visit(lane_of("(others)"));
    for (std::size_t k = 0; k < lesser(event.names.size(), most_lanes); ++k) {
      visit(lane_of(event.names[k]));
    }
  }

  void put(std::initializer_list<std::string_view> parts) { text_ += concat(parts); }

  void line(std::string_view kind, Time x1, Time x2, Time y1, Time y2) {
    put({R"(<path class=")", kind, R"(" d="M)", number(x1), " ", number(y1), "L", number(x2), " ",
         number(y2), R"("/>)"});
  }

  void label(std::string_view kind, Time at, Time y, std::string_view words) {
    put({R"(<text class=")", kind, R"(" x=")", number(at), R"(" y=")", number(y), R"(">)",
         xml_text(words), "</text>"});
  }

  void box(std::string_view kind, Between<Time> across, Between<Time> down, std::string_view hint) {
    put({R"(<rect class=")", kind, R"(" x=")", number(across.earliest), R"(" y=")",
         number(down.earliest), R"(" width=")", number(across.latest - across.earliest),
         R"(" height=")", number(down.latest - down.earliest), R"(" rx="5"><title>)",
         xml_text(hint), "</title></rect>"});
  }

  void window(const Obligation& obligation, Time axis) {
    if (!obligation.from && !obligation.until) return;
    box("window",
        {obligation.from ? x(*obligation.from) : left,
         obligation.until ? x(*obligation.until) : right},
        {top, axis}, obligation.text);
  }

  /// A dot, drawn out to a bar if the instant is uncertain.
  void mark(const LoggedEvent& event, std::size_t lane) {
    box(is_cited(event) ? "cited" : "event", {x(event.time.earliest) - 5, x(event.time.latest) + 5},
        {middle(lane) - 5, middle(lane) + 5}, event_text(event, spelling_));
  }

  /// Labels the landmarks, and then the events, wherever one of two rows has room.
  void scale(Time axis) {
    std::vector<Time> instants = landmarks_;
    for (const LoggedEvent& event : reason_.events) {
      if (real(event.time.earliest) >= origin_) instants.push_back(event.time.earliest);
    }
    std::array<std::vector<Between<Time>>, 2> taken;
    for (std::size_t k = 0; k < instants.size(); ++k) {
      if (std::ranges::find(instants, instants[k]) !=
          instants.begin() + static_cast<std::ptrdiff_t>(k))
        continue;
      const std::string words = spelled(spelling_, instants[k]);
      const Time half = 4 * static_cast<Time>(words.size()) + 6;
      const Time centre = lesser(x(instants[k]), width - half);
      const auto collides = [&](Between<Time> other) {
        return other.earliest < centre + half && centre - half < other.latest;
      };
      const std::size_t row = std::ranges::any_of(taken[0], collides) ? 1 : 0;
      if (row == 1 && (k >= landmarks_.size() || std::ranges::any_of(taken[1], collides))) continue;
      taken[row].push_back({centre - half, centre + half});
      line("axis", x(instants[k]), x(instants[k]), axis, axis + 5);
      label("time", centre, axis + (row == 0 ? 19 : 35), words);
    }
  }

  const Reason& reason_;
  const TimeSpelling& spelling_;
  Time violated_;
  double origin_ = 0;
  double pixels_per_tick_ = 1;
  std::vector<Time> landmarks_;
  std::vector<std::string> lanes_;
  std::string text_;
};

}  // namespace timon::detail
