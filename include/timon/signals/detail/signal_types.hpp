#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "timon/core/text.hpp"

namespace timon::detail {

/// What a spec can declare a signal to be.
struct SignalType {
  enum class Kind : std::uint8_t { truth, signed_integer, unsigned_integer, real, text };

  std::string_view name;
  Kind kind;
  std::size_t bytes;  ///< On any target, at most.
};

inline constexpr std::array<SignalType, 12> signal_types{{
    {"bool", SignalType::Kind::truth, 1},
    {"int8", SignalType::Kind::signed_integer, 1},
    {"int16", SignalType::Kind::signed_integer, 2},
    {"int32", SignalType::Kind::signed_integer, 4},
    {"int64", SignalType::Kind::signed_integer, 8},
    {"uint8", SignalType::Kind::unsigned_integer, 1},
    {"uint16", SignalType::Kind::unsigned_integer, 2},
    {"uint32", SignalType::Kind::unsigned_integer, 4},
    {"uint64", SignalType::Kind::unsigned_integer, 8},
    {"float", SignalType::Kind::real, 4},
    {"double", SignalType::Kind::real, 8},
    {"text", SignalType::Kind::text, 8},
}};

/// Null if there is none of that name.
constexpr const SignalType* signal_type(std::string_view name) {
  for (const SignalType& type : signal_types) {
    if (type.name == name) return &type;
  }
  return nullptr;
}

struct SignalDeclaration {
  Text name{};
  const SignalType* type = nullptr;
};

}  // namespace timon::detail
