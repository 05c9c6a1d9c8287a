#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "timon/codegen/detail/cpp/cpp_spec.hpp"

// A C99 header for a spec, and the C++ file behind it. Programs spell the names in it, so those
// must not change.
namespace timon::detail::cpp {

/// In these, `$` stands for the name of the spec, and `@` with a letter for a part that `fill`
/// gets.
inline constexpr std::string_view c_header_form = R"(#ifndef TIMON_GENERATED_$_H
#define TIMON_GENERATED_$_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// Every `now` is the reading of a free-running counter of ticks, which may wrap. Give a monitor an
// input at least every 2^31 ticks.

@Ltypedef struct $_inputs {
@F} $_inputs;

typedef enum $_requirement {
@R  $_requirement_count
} $_requirement;

typedef enum $_verdict {
  $_inconclusive,
  $_satisfied,
  $_violated,
  $_outside_assumption
} $_verdict;

// The errors that these functions give, by their numbers in timon::Errc.
enum {
  $_no_error = 0,
  $_time_backwards = 5,
  $_overflow = 7,
  $_foreign_event = 10,
  $_capacity = 12,
  $_bad_value = 13,
  $_not_a_number = 14,
  $_off_period = 15,
  $_lost_event = 16
};

// The answer to an input.
typedef struct $_failures {
  bool any;       // The input was refused, or a requirement has failed since it last started.
  uint8_t error;  // Why the input was refused.
  uint32_t bits[@W];
} $_failures;

typedef struct $_standing {
  $_verdict verdict;
  uint8_t error;          // What has ended its monitoring.
  bool has_trigger;       // It is G (condition -> ...), and the condition does not look ahead.
  uint32_t triggered_at;  // The last trigger; after a violation, the one to blame if that is known.
  uint64_t triggers;
} $_standing;

// Both start as all zeros, as static variables do. A monitor can be copied.
typedef struct $_monitor {
  union { uint64_t aligned; unsigned char bytes[@M]; } state;
  bool is_built;
} $_monitor;
typedef struct $_queue {
  union { uint64_t aligned; unsigned char bytes[@Q]; } state;
} $_queue;

// Forgets the trace and the triggers.
void $_reset($_monitor* monitor, uint32_t now);
// One sample, for every requirement. An input that is refused changes nothing, so with a period
// that sample is still due: give it again with other values, or reset.
$_failures $_step($_monitor* monitor, const $_inputs* inputs, uint32_t now);
// No further sample came before `now`.
$_failures $_advance($_monitor* monitor, uint32_t now);
// The last reading at which silence is harmless, but at most 2^30 ticks after the last input.
// False if it always is.
bool $_deadline($_monitor* monitor, uint32_t* reading);
// Lets one requirement take the next sample for the first of its trace.
void $_restart($_monitor* monitor, $_requirement requirement);
$_standing $_standing_of($_monitor* monitor, $_requirement requirement);
bool $_has_failed($_failures failures, $_requirement requirement);
const char* $_name_of($_requirement requirement);
const char* $_describe(uint8_t error);

// For one interrupt: false if the queue's @N places were full, now or since $_recover. Text is
// not copied, so it must stay as it is until the sample is drained.
bool $_push($_queue* queue, const $_inputs* inputs, uint32_t now);
// For the loop, which reads `now` before the call: steps what waits, and then advances. After a
// loss it only gives the error $_lost_event.
$_failures $_drain($_queue* queue, $_monitor* monitor, uint32_t now);
// For the loop: drops what waits, resets the monitor, and lets the interrupt go on.
void $_recover($_queue* queue, $_monitor* monitor, uint32_t now);

#ifdef __cplusplus
}
#endif

#endif
)";

inline constexpr std::string_view c_source_form = R"(#include "@H"

#include <new>
#include <timon/monitor/event_queue.hpp>

#include "@P"

namespace {
namespace $_c {

using Monitor = ::timon::SpecMonitor<::$::@S>;
using Queue = ::timon::EventQueue<Monitor::Inputs, @N>;
using ::timon::Wrapping;

static_assert(sizeof(Monitor) <= sizeof($_monitor::state) && alignof(Monitor) <= alignof($_monitor));
static_assert(sizeof(Queue) <= sizeof($_queue) && alignof(Queue) <= alignof($_queue));

[[gnu::noinline]] Monitor& of($_monitor* monitor) {
  if (!monitor->is_built) new (monitor->state.bytes) Monitor;
  monitor->is_built = true;
  return *::std::launder(reinterpret_cast<Monitor*>(monitor->state.bytes));
}

// A queue of all zeros is an empty one.
Queue& of($_queue* queue) { return *::std::launder(reinterpret_cast<Queue*>(queue->state.bytes)); }

Monitor::Inputs of([[maybe_unused]] const $_inputs* inputs) {
  return {
@C  };
}

Monitor::Requirement of($_requirement requirement) { return static_cast<Monitor::Requirement>(requirement); }

[[gnu::noinline]] $_failures to_c(const ::timon::Failures<::$::@S>& failed) {
  $_failures result{!failed.none(), static_cast<uint8_t>(failed.error()), {}};
  for (uint32_t k = 0; result.any && k < Monitor::size; ++k)
    result.bits[k / 32] |= uint32_t{failed.contains(static_cast<Monitor::Requirement>(k))} << k % 32;
  return result;
}

}  // namespace $_c
}  // namespace

void $_reset($_monitor* monitor, uint32_t now) {
  static_cast<void>($_c::of(monitor).reset($_c::Wrapping{now}));
}

$_failures $_step($_monitor* monitor, const $_inputs* inputs, uint32_t now) {
  return $_c::to_c($_c::of(monitor).step($_c::of(inputs), $_c::Wrapping{now}));
}

$_failures $_advance($_monitor* monitor, uint32_t now) {
  return $_c::to_c($_c::of(monitor).advance($_c::Wrapping{now}));
}

bool $_deadline($_monitor* monitor, uint32_t* reading) {
  const auto deadline = $_c::of(monitor).deadline();
  const ::timon::Time horizon = $_c::of(monitor).now() + (1 << 30);
  if (deadline) *reading = static_cast<uint32_t>(*deadline < horizon ? *deadline : horizon);
  return deadline.has_value();
}

void $_restart($_monitor* monitor, $_requirement requirement) {
  $_c::of(monitor).restart($_c::of(requirement));
}

$_standing $_standing_of($_monitor* monitor, $_requirement requirement) {
  const ::timon::SpecStanding found = $_c::of(monitor).standing($_c::of(requirement));
  return {static_cast<$_verdict>(found.verdict), static_cast<uint8_t>(found.error), found.triggers.has_value(),
          static_cast<uint32_t>(found.triggered_at.value_or(0)), found.triggers.value_or(0)};
}

bool $_has_failed($_failures failures, $_requirement requirement) {
  const auto k = static_cast<uint32_t>(requirement);
  return k < $_c::Monitor::size && (failures.bits[k / 32] >> k % 32 & 1U) != 0;
}

const char* $_name_of($_requirement requirement) { return $_c::Monitor::name($_c::of(requirement)); }

const char* $_describe(uint8_t error) { return describe(static_cast<::timon::Errc>(error)); }

bool $_push($_queue* queue, const $_inputs* inputs, uint32_t now) {
  return $_c::of(queue).push($_c::of(inputs), $_c::Wrapping{now});
}

$_failures $_drain($_queue* queue, $_monitor* monitor, uint32_t now) {
  return $_c::to_c($_c::of(queue).drain($_c::of(monitor), $_c::Wrapping{now}));
}

void $_recover($_queue* queue, $_monitor* monitor, uint32_t now) {
  static_cast<void>($_c::of(queue).recover($_c::of(monitor), $_c::Wrapping{now}));
}
)";

inline std::string fill(std::string_view form, std::string_view name,
                        std::initializer_list<std::pair<char, std::string>> parts) {
  std::string text;
  for (std::size_t at = 0; at < form.size(); ++at) {
    if (form[at] != '@') {
      text += form[at] == '$' ? name : form.substr(at, 1);
      continue;
    }
    ++at;
    for (const auto& [letter, part] : parts) text += letter == form[at] ? part : "";
  }
  return text;
}

inline std::string c_header(std::string_view name, std::span<const SpecPart> parts,
                            const SpecCode& spec, std::size_t queue_length) {
  std::string letters;
  std::string fields;
  std::string requirements;
  for (const std::string& word : spec.sampling.letters)
    letters += concat({"  ", name, "_event_", word, ",\n"});
  if (!letters.empty()) {
    letters = concat({"typedef enum ", name, "_letter {\n", letters, "} ", name, "_letter;\n\n"});
    fields = concat({"  ", name, "_letter event;\n"});
  }
  for (const Field& field : spec.sampling.fields) fields += "  " + field.declaration("");
  for (const SpecPart& part : parts)
    requirements += concat({"  ", name, "_req_", part.word, ",\n"});
  const bool is_wide = std::ranges::any_of(
      spec.sampling.fields, [](const Field& field) { return field.type->bytes == 8; });
  const std::uint64_t unit = is_wide ? 8 : 4;
  const std::uint64_t entry =
      rounded_up(greater<std::size_t>(spec.sampling.input_bytes, 1), unit) + unit;
  return fill(c_header_form, name,
              {{'L', letters},
               {'F', fields.empty() ? "  char unused;\n" : fields},
               {'R', requirements},
               {'W', digits((parts.size() + 31) / 32)},
               {'M', digits(spec.cost.ram_bytes)},
               {'Q', digits(16 + queue_length * entry)},
               {'N', digits(queue_length)}});
}

/// `type` is the spec's, and `c_file` and `cpp_file` are the headers to include.
inline std::string c_source(std::string_view name, const std::string& type, const SpecCode& spec,
                            std::size_t queue_length, const std::string& c_file,
                            const std::string& cpp_file) {
  std::string copies;
  if (!spec.sampling.letters.empty())
    copies = concat({"      static_cast<::", name, "::", type, "::Letter>(inputs->event),\n"});
  for (const Field& field : spec.sampling.fields)
    copies += concat({"      inputs->", field.word, ",\n"});
  return fill(
      c_source_form, name,
      {{'H', c_file}, {'P', cpp_file}, {'S', type}, {'N', digits(queue_length)}, {'C', copies}});
}

}  // namespace timon::detail::cpp
