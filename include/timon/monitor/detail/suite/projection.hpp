#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "timon/monitor/detail/suite/routing.hpp"
#include "timon/signals/detail/batch.hpp"

namespace timon::detail {

/// Turns a set of a suite's names into a set of one requirement's propositions, a byte at a time.
/// The suite has at most 64 names.
class Projection {
 public:
  [[gnu::cold]] explicit Projection(std::span<const Id> numbers) {
    for (Id own = 0; own < numbers.size(); ++own) {
      const Id name = numbers[own];
      const unsigned shift = name / 8 * 8;
      auto part = std::ranges::find(parts_, shift, &Part::shift);
      if (part == parts_.end()) part = parts_.insert(part, Part{shift});
      for (std::size_t byte = 0; byte < part->images.size(); ++byte)
        part->images[byte] |= std::uint64_t{byte >> name % 8 & 1U} << own;
    }
    if (parts_.empty()) parts_.emplace_back();
  }

  std::uint64_t operator()(std::uint64_t names) const {
    std::uint64_t image = 0;
    for (const Part& part : parts_) image |= part(names);
    return image;
  }

  /// Writes to `images`, which has room.
  Batch operator()(Batch events, PlainEvent* images) const {
    const Part& first = parts_.front();
    for (std::size_t k = 0; k < events.size(); ++k)
      images[k] = {events[k].instant, first(events[k].names)};
    for (const Part& part : std::span{parts_}.subspan(1)) {
      for (std::size_t k = 0; k < events.size(); ++k) images[k].names |= part(events[k].names);
    }
    return {images, events.size()};
  }

 private:
  struct Part {
    unsigned shift = 0;
    std::array<std::uint64_t, 256> images{};

    std::uint64_t operator()(std::uint64_t names) const { return images[names >> shift & 0xFFU]; }
  };

  std::vector<Part> parts_;
};

}  // namespace timon::detail
