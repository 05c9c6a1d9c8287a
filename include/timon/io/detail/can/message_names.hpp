#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "timon/core/result.hpp"
#include "timon/io/detail/can/can_frame.hpp"
#include "timon/io/detail/can/dbc_columns.hpp"
#include "timon/io/detail/text/name_index.hpp"

namespace timon::detail {

/// Finds the identifier of a frame whose log has the name of its message instead.
class MessageNames {
 public:
  MessageNames() = default;

  /// A name with several identifiers is refused only if it matters which is taken: if one of its
  /// messages is in use, or the formula `uses_ids`.
  MessageNames(const DbcColumns& dbc, bool uses_ids) {
    for (std::size_t m = 0; m < dbc.messages().size(); ++m) {
      const DbcMessage& message = dbc.messages()[m];
      if (!message.flagged_id) continue;
      ids_.push_back(*message.flagged_id);
      const std::size_t number = names_.add(message.name);
      if (number == entries_.size()) entries_.push_back({*message.flagged_id});
      entries_[number].has_several |= entries_[number].flagged_id != *message.flagged_id;
      entries_[number].matters |= uses_ids || dbc.uses(m);
    }
    std::ranges::sort(ids_);
  }

  /// For a frame with a `name`, or with an `id_or_name`. Why it cannot be told, if so.
  Error identify(CanFrame& frame) const {
    const bool may_be_id = frame.name.empty();
    const std::string_view name = may_be_id ? frame.id_or_name : frame.name;
    const std::size_t number = names_.find(name);
    if (number == NameIndex::absent) {
      if (may_be_id && (is_usual_id(name, frame) || is_known(frame))) return {};
      return fail(Errc::bad_input,
                  {"the frame is called ", shown(name),
                   " and has no identifier; give a DBC file that has it with TraceOptions::dbc",
                   may_be_id ? ", or end an extended identifier with x" : ""});
    }
    const Entry& entry = entries_[number];
    if (entry.has_several && entry.matters)
      return fail(Errc::bad_input, {"the frame is called ", shown(name),
                                    ", as are several messages; rename or remove all but one"});
    if (may_be_id && frame.flagged_id() != entry.flagged_id && is_usual_id(name, frame) &&
        is_known(frame))
      return fail(
          Errc::bad_input,
          {shown(name),
           " is the name of one message and the identifier of another; log with numbers "
           "and rename the first in the DBC file, or write the identifier with a leading 0"});
    frame.id = entry.flagged_id & most_extended_id;
    frame.is_extended = entry.flagged_id != frame.id;
    return {};
  }

 private:
  struct Entry {
    std::uint32_t flagged_id = 0;
    bool has_several = false;
    bool matters = false;
  };

  /// Some tools omit the `x` of an extended identifier, as in `CF00400`. But a short word beyond
  /// the standard identifiers, such as `ACC` or `EEC1`, is more likely a name.
  static bool is_usual_id(std::string_view word, const CanFrame& frame) {
    return !frame.is_extended || lower_ascii(word.back()) == 'x' || word.size() >= 7;
  }

  [[nodiscard]] bool is_known(const CanFrame& frame) const {
    return std::ranges::binary_search(ids_, frame.flagged_id());
  }

  NameIndex names_;
  std::vector<Entry> entries_;      // For each name.
  std::vector<std::uint32_t> ids_;  // Of all messages, flagged and in order.
};

}  // namespace timon::detail
