#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "timon/io/detail/report/plot.hpp"
#include "timon/io/detail/report/svg.hpp"

namespace timon::detail {

/// Draws the lanes and curves of a plot between two positions. It gathers what falls into each
/// column of pixels, so the size of a picture does not depend on the number of events.
class Tracks {
 public:
  static constexpr int lane_height = 24;
  static constexpr int panel_height = 104;

  /// `plot` must outlive this. Held values last until its origin.
  Tracks(const Plot& plot, double from, double to) : plot_{plot}, from_{from}, to_{to} {
    // One more at each end, so that curves run to the edge.
    auto first = std::ranges::find_if(
        plot.moments, [&](const Plot::Moment& moment) { return moment.to >= from; });
    auto last = std::ranges::find_if(first, plot.moments.end(),
                                     [&](const Plot::Moment& moment) { return moment.from > to; });
    first -= first != plot.moments.begin() ? 1 : 0;
    last += last != plot.moments.end() ? 1 : 0;
    moments_ = {first, last};
  }

  [[nodiscard]] std::span<const Plot::Moment> moments() const { return moments_; }
  [[nodiscard]] bool shows(const Plot::Moment& moment) const {
    return moment.to >= from_ && moment.from <= to_;
  }
  /// Whether there is room to show each event by itself.
  [[nodiscard]] bool is_sparse() const { return moments_.size() <= 90 && !plot_.is_held; }

  [[nodiscard]] int x(double position) const {
    return Svg::left +
           static_cast<int>(std::lround(std::clamp((position - from_) / (to_ - from_), 0.0, 1.0) *
                                        (columns - 1)));
  }

  void lane(Svg& svg, std::size_t lane, int y) const {
    enum Paint : unsigned { holds = 1, fails = 2, between = 4 };
    std::vector<unsigned> paint(columns);
    const auto fill = [&](double from, double to, unsigned colour) {
      for_each_column(from, to, [&](std::size_t column) { paint[column] |= colour; });
    };
    const auto has = [lane](std::uint64_t lanes) { return (lanes >> lane & 1U) != 0; };
    for (std::size_t k = 0; k < moments_.size(); ++k) {
      const Plot::Moment& moment = moments_[k];
      fill(moment.from, moment.to,
           (has(moment.lanes.some) ? holds : 0U) |
               (has(moment.lanes.all) || !moment.several || is_sparse() ? 0U : fails));
      const bool goes_on =
          has(moment.lanes.last) && !plot_.has_letters &&
          (plot_.is_held || (k + 1 < moments_.size() && has(moments_[k + 1].lanes.all)));
      if (goes_on) fill(moment.to, end_of(k), plot_.is_held || !is_sparse() ? holds : between);
    }
    svg.name(y, Plot::written(plot_.names[lane]));
    svg.line("rule", Svg::left, y, Svg::right, y);
    const auto draw = [&](std::string_view kind, auto is_painted) {
      Svg::Path path;
      for (auto at = std::ranges::find_if(paint, is_painted); at != paint.end();
           at = std::find_if(at, paint.end(), is_painted)) {
        const int start = Svg::left + static_cast<int>(at - paint.begin());
        at = std::find_if_not(at, paint.end(), is_painted);
        path.segment(start, y,
                     Svg::left + static_cast<int>(at - paint.begin()) - (kind == "dots" ? 1 : 0),
                     y);
      }
      svg.path(kind, path);
    };
    draw("between", [](unsigned colour) { return (colour & between) != 0; });
    draw("partly", [](unsigned colour) { return colour == (holds | fails); });
    draw(is_sparse() ? "dots" : "holds",
         [](unsigned colour) { return (colour & (holds | fails)) == holds; });
  }

  void panel(Svg& svg, const Plot::Panel& panel, int top) const {
    std::vector<Envelope> envelopes;
    Range range;
    for (const std::size_t curve : panel.curves) {
      for (const Range& column : envelopes.emplace_back(envelope(curve))) {
        for (const double value : {column.least, column.most})
          range.add(std::isfinite(value) ? value : no_value);
      }
    }
    for (const Plot::Threshold& threshold : panel.thresholds)
      range.add(std::isfinite(threshold.value) ? threshold.value : no_value);
    const Scale scale{range.is_empty() ? Range{0, 0} : range, top + 10, top + panel_height - 14};
    for (const double end : {scale.range.least, scale.range.most}) {
      svg.line("rule", Svg::left, scale.y(end), Svg::right, scale.y(end));
      if (scale.range.least != scale.range.most)
        svg.name(scale.y(end), short_number(end, 4), "value");
    }
    draw_thresholds(svg, panel.thresholds, scale, top);
    for (std::size_t k = 0; k < envelopes.size(); ++k) {
      const int shift = 18 * static_cast<int>(k) - (envelopes.size() == 1 ? 0 : 9);
      svg.name(top + panel_height / 2 - 2 + shift, plot_.quantities[panel.curves[k]].name,
               k == 0 ? "name first" : "name second");
      curve(svg, envelopes[k], scale, k == 0 ? "first" : "second");
    }
  }

 private:
  static constexpr int columns = Svg::right - Svg::left + 1;

  struct Range {
    double least = infinite;
    double most = -infinite;
    bool has_gap = false;  ///< The curve does not go on from here.

    [[nodiscard]] bool is_empty() const { return least > most; }
    void add(double value) {
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
  };
  using Envelope = std::vector<Range>;

  struct Scale {
    Range range;
    int top;
    int bottom;

    [[nodiscard]] int y(double value) const {
      // Halves, as the difference of two doubles may be too large for one.
      const double part = range.least == range.most || is_nan(value)
                              ? 0.5
                              : (value / 2 - range.least / 2) / (range.most / 2 - range.least / 2);
      return bottom - static_cast<int>(std::lround(std::clamp(is_nan(part) ? 0.5 : part, 0.0, 1.0) *
                                                   (bottom - top)));
    }
  };

  /// From the lowest up, so that each label can make way for the one below.
  static void draw_thresholds(Svg& svg, std::vector<Plot::Threshold> thresholds, const Scale& scale,
                              int top) {
    std::ranges::sort(thresholds, {}, [](const Plot::Threshold& each) {
      return std::pair{each.value, each.relation};
    });
    int label = top + 2 * panel_height;
    for (const auto& [value, relation] : thresholds) {
      svg.line("threshold", Svg::left, scale.y(value), Svg::right, scale.y(value));
      label = lesser(label - 13, scale.y(value) + 4);
      if (label > top)
        svg.label("threshold", Svg::right + 6, label, concat({relation, " ", short_number(value)}));
    }
  }

  /// Until when the last value of a moment lasts.
  [[nodiscard]] double end_of(std::size_t k) const {
    return k + 1 < moments_.size() ? moments_[k + 1].from : 0;
  }

  void for_each_column(double from, double to, std::invocable<std::size_t> auto visit) const {
    for (int at = x(from); to >= from_ && from <= to_ && at <= x(to); ++at)
      visit(static_cast<std::size_t>(at - Svg::left));
  }

  [[nodiscard]] Envelope envelope(std::size_t curve) const {
    Envelope ranges(columns);
    for (std::size_t k = 0; k < moments_.size(); ++k) {
      const Plot::Moment& moment = moments_[k];
      const RunRecord::Extent& extent = moment.numbers[curve];
      for_each_column(moment.from, moment.to, [&](std::size_t column) {
        ranges[column].add(extent.least);
        ranges[column].add(extent.most);
        ranges[column].has_gap = is_nan(extent.last);
      });
      if (plot_.is_held)
        for_each_column(moment.to, end_of(k),
                        [&](std::size_t column) { ranges[column].add(extent.last); });
    }
    return ranges;
  }

  /// Out along the greatest values and back along the least, which is a line where they are equal.
  void curve(Svg& svg, const Envelope& ranges, const Scale& scale, std::string_view colour) const {
    Svg::Path outline;
    Svg::Path dots;
    std::vector<int> piece;
    const auto at = [&](int x) -> const Range& {
      return ranges[static_cast<std::size_t>(x - Svg::left)];
    };
    const auto follow = [&](double Range::* end) {
      for (std::size_t k = 0; k < piece.size(); ++k) {
        const auto y = [&](std::size_t place) { return scale.y(at(piece[place]).*end); };
        if (k == 0 || k + 1 == piece.size() || y(k - 1) != y(k) || y(k + 1) != y(k))
          outline.line(piece[k], y(k));
      }
      std::ranges::reverse(piece);
    };
    for (int x = Svg::left; x <= Svg::right; ++x) {
      if (!at(x).is_empty()) piece.push_back(x);
      if (!at(x).is_empty() && is_sparse())
        dots.segment(x, scale.y(at(x).most), x, scale.y(at(x).least));
      if (piece.empty() || (x != Svg::right && !at(x).has_gap)) continue;
      outline.move(piece[0], scale.y(at(piece[0]).least));
      follow(&Range::most);
      follow(&Range::least);
      piece.clear();
    }
    svg.path(concat({"curve ", colour}), outline);
    svg.path(concat({"samples ", colour}), dots);
  }

  const Plot& plot_;
  double from_;
  double to_;
  std::span<const Plot::Moment> moments_;
};

}  // namespace timon::detail
