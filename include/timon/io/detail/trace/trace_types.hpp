#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "timon/core/decimal.hpp"
#include "timon/core/result.hpp"
#include "timon/io/detail/text/byte_source.hpp"

// The public vocabulary of timon/io/trace.hpp, which the readers' parts need before it.
namespace timon {

enum class TraceFormat : std::uint8_t { at, csv, jsonl, monpoly, text, candump, asc, vcd };

/// What an absent key or an empty cell of a proposition means.
enum class Missing : std::uint8_t {
  error,
  hold,  ///< The previous value. A proposition starts false; a compared signal needs a value.
  assume_false,
};

/// A database of CAN messages.
struct DbcFile {
  std::string name{};  ///< For messages.
  std::string bytes{};
};

struct TraceOptions {
  std::string name{"<input>"};  ///< For messages.
  /// The distinct names in use. One in braces compares a column or key: `{speed > 120}`.
  std::vector<std::string> propositions{};
  std::string time_column{};         ///< If empty, one with a usual name. `A,B` joins two.
  std::string key_column{};          ///< Tells instances apart. May be empty.
  Missing missing = Missing::error;  ///< `hold` keeps values per key.
  bool interactive = false;          ///< After a bad line of `@` input, go on with the next.
  /// Gets up to 20 messages, each starting with `file:line:`, about text that is read but may
  /// have been meant otherwise. At the end it gets up to 20 more, starting with `file:`, about
  /// names and compared texts that never occurred.
  std::function<void(std::string_view)> on_warning{};
  std::string time_format{};  ///< Of the stamps, such as `%d/%m/%Y %H:%M:%S`.
  std::string time_unit{};    ///< Of numbers for which the trace gives none, such as `ms`.
  /// A trace may start below 0. Its stamps are then moved up by `TraceInput::origin`.
  bool negative_stamps = false;
  bool count_rows = false;  ///< The events get the stamps 0, 1, 2 and so on.
  std::string reorder{};    ///< Sorts inputs that are up to this far out of order: `10` or `5ms`.
  std::vector<std::string> columns{};      ///< Of a CSV file without a header.
  std::vector<std::string> hex_columns{};  ///< Their numbers are hexadecimal without `0x`.
  std::string pattern{};                   ///< For a `PatternReader`.
  std::vector<DbcFile> dbc{};              ///< For a CAN log.
  std::string clock{};                     ///< The variable of a VCD file whose edges are events.
  /// It is one of the pieces of a log. Dates without a year are then refused, as each reader counts
  /// their days from its own first.
  bool is_piece = false;
  /// For signals that are held, by `Missing::hold` or as those of a DBC file are. It gets the names
  /// of those that have had no value yet, and says whether to give the event all the same, with
  /// them in `TraceInput::awaited`, or to skip it. Without this, such an event is an error under
  /// `Missing::hold`, and is skipped in a CAN log.
  std::function<bool(std::span<const std::string_view>)> gives_incomplete{};
};

/// An event or a time advance. Its views are valid until the reader's next call.
struct TraceInput {
  Decimal earliest{};
  Decimal latest{};      ///< Equal to `earliest` unless the stamp is an interval.
  bool is_date = false;  ///< The stamp counts seconds since 1970, UTC.
  bool is_tick =
      false;  ///< It is a time advance: it only says that no event came before its stamp.
  std::span<const std::uint64_t> holds{};      ///< Bit i is proposition i. At least two words.
  std::span<const std::string_view> others{};  ///< The labels that are no propositions.
  std::string_view key{};
  std::size_t line = 0;
  std::optional<std::int32_t> zone{};  ///< Of a date that names one, in seconds east of UTC.
  /// The signals that the propositions read as numbers, for a `Row`. It is a monitor that does the
  /// arithmetic, so `holds` lacks the propositions that need any.
  std::span<const double> numbers{};
  bool names_events = false;  ///< It has labels or an event column, and not only values.
  /// It `is_date`, but the year is not known: it counts from the midnight before the first input.
  bool is_time_of_day = false;
  Decimal unit{};            ///< In seconds, what a number counts if the trace says so; else 0.
  std::uint64_t origin = 0;  ///< What stands for 0 in `earliest` and `latest`.
  /// The signals that are held but have had no value yet, for this key. What `holds` says of them
  /// means nothing. See `TraceOptions::gives_incomplete`.
  std::span<const std::string_view> awaited{};
  /// The signals that have been a gap, and so false, at every event so far. A label is none.
  std::span<const std::string_view> only_gaps{};
};

/// `next()` yields null at the end or on an error; `error()` has the code `none` at a clean end.
template <class R>
concept TraceReader = std::constructible_from<R, ByteSource, TraceOptions> && requires(R& reader) {
  { reader.next() } -> std::same_as<const TraceInput*>;
  { reader.error() } -> std::same_as<const Error&>;
};

}  // namespace timon
