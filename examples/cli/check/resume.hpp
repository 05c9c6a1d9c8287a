#pragma once

#include <optional>
#include <string>
#include <utility>

#include "check/checkpoint.hpp"
#include "check/clock.hpp"
#include "check/plan.hpp"
#include "common/files.hpp"
#include "timon/io/suite_snapshot.hpp"

// `--save` and `--resume`.
namespace cli {

inline timon::Error about_file(const std::string& path, const timon::Error& error) {
  return fail(error.code, {path, ": cannot resume: ", error.message});
}

/// Empty without `--resume`. Also refuses options that cannot go with it or with `--save`.
inline timon::Result<std::optional<Checkpoint>> checkpoint_to_resume(
    const CheckArguments& arguments) {
  if (arguments.save == "-" || arguments.resume == "-") {
    return timon::Error{timon::Errc::bad_input, "--save and --resume need a file, not -"};
  }
  if (arguments.missing == "hold" && arguments.is_piece()) {
    return timon::Error{timon::Errc::unsupported,
                        "the values of --missing hold are not saved, so it cannot be combined with "
                        "--save or --resume; fill the gaps, or check the trace in one piece"};
  }
  const bool has_state = arguments.count_rows || !arguments.reorder.empty() ||
                         !arguments.dbc.empty() || !arguments.clock.empty();
  if (has_state && arguments.is_piece()) {
    return timon::Error{
        timon::Errc::unsupported,
        "what --count-rows, --reorder, --dbc and --clock remember is not saved, so they cannot be "
        "combined with --save or --resume; check the trace in one piece"};
  }
  if (arguments.resume.empty()) return std::optional<Checkpoint>{};
  const auto bytes = read_file(arguments.resume);
  if (!bytes) return bytes.error();
  auto point = read_checkpoint(*bytes);
  if (!point) return about_file(arguments.resume, point.error());
  return std::optional{std::move(*point)};
}

/// With this, the same options give the resolution that was saved.
inline std::optional<WrittenTime> widest_of(const std::optional<Checkpoint>& point) {
  if (!point || point->widest == 0) return std::nullopt;
  return WrittenTime{{point->widest}, point->widest_in_seconds ? nanoseconds_per_second : 0};
}

inline timon::Status resume(const Checkpoint& point, const CheckPlan& plan, timon::Suite& suite,
                            TraceClock& clock) {
  const auto refuse = [](std::string_view why) {
    return fail(timon::Errc::bad_input,
                {why, "; give the property and options of the run that saved it"});
  };
  const timon::Status loaded = load_snapshot(suite, point.suite);
  if (!loaded) return refuse(loaded.error().message);
  if (suite.inputs() == 0) return timon::Done{};
  const auto scale = plan.resolution.ticks_per_stamp(point.like);
  timon::Timeline timeline{scale ? *scale : 1, plan.uncertainty};
  const timon::Status restored = timeline.restore(point.timeline);
  if (!scale || restored.error().code == timon::Errc::unsupported) {
    return refuse("it was saved with another --uncertainty or --time-unit");
  }
  if (!restored || timeline.now() < suite.now()) {
    return fail(timon::Errc::bad_input, {"it holds a position that is impossible"});
  }
  clock.timeline = std::move(timeline);
  clock.like = point.like;
  return timon::Done{};
}

inline timon::Status save(const std::string& path, const std::optional<WrittenTime>& widest,
                          const timon::Suite& suite, const TraceClock& clock) {
  auto snapshot = save_snapshot(suite);
  if (!snapshot) return snapshot.error();
  const WrittenTime room = widest.value_or(WrittenTime{});
  return replace_file(path,
                      write_checkpoint(Checkpoint{room.value.whole, room.unit != 0, clock.like,
                                                  clock.timeline.state(), std::move(*snapshot)}));
}

}  // namespace cli
