#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "timon/core/detail/invariant.hpp"
#include "timon/core/text.hpp"
#include "timon/io/detail/uppaal/number.hpp"

// Types, names and syntax trees of UPPAAL's language. Views refer to the text of the model.
namespace timon::detail {

/// A value is stored as a row of *cells*, one for each number, clock or channel in it.
struct UppaalType {
  enum class Kind : std::uint8_t { integer, boolean, real, clock, channel, array, record, nothing };
  Kind kind = Kind::integer;
  /// The values of an integer, or the indices of an array. An unknown range is empty.
  Time low = -32768;
  Time high = 32767;
  bool bounded = false;  ///< The range is not just the default of `int`.
  bool is_const = false;
  std::size_t cells = 1;
  int depth = 0;
  std::vector<UppaalType> parts{};  ///< The element of an array, or the fields of a record.
  std::string_view field{};         ///< Its name, if it is a field.
  std::string_view refusal{};       ///< What a name of this type is, if that is not supported.

  [[nodiscard]] bool is_compound() const { return kind == Kind::array || kind == Kind::record; }

  /// The kind under all dimensions.
  [[nodiscard]] Kind base() const { return kind == Kind::array ? parts[0].base() : kind; }
  [[nodiscard]] bool is_data() const { return base() != Kind::clock && base() != Kind::channel; }

  [[nodiscard]] bool has_shape_of(const UppaalType& other) const {
    if (!is_compound() && !other.is_compound() && is_data() && other.is_data()) return true;
    return kind == other.kind && cells == other.cells &&
           std::ranges::equal(parts, other.parts, &UppaalType::has_shape_of);
  }

  /// The type of the cell `offset`. The way there, such as `[2].id`, is added to `path`.
  const UppaalType& cell(std::size_t offset, std::string* path = nullptr) const {
    TIMON_ASSERT(offset < cells);
    if (!is_compound()) return *this;
    const UppaalType* part = parts.data();
    if (kind == Kind::array) {
      const Time index = low + static_cast<Time>(offset / part->cells);
      if (path != nullptr) *path += concat({"[", signed_digits(index), "]"});
      return part->cell(offset % part->cells, path);
    }
    for (; offset >= part->cells; ++part) offset -= part->cells;
    if (path != nullptr) *path += concat({".", part->field});
    return part->cell(offset, path);
  }

  [[nodiscard]] Text range() const {
    if (low > high) return "which is empty or unknown";
    return concat({"[", signed_digits(low), ",", signed_digits(high), "]"});
  }
};

struct UppaalSymbol;

/// An expression or a statement, with its names resolved.
struct UppaalNode {
  enum class Op : std::uint8_t {
    number,
    name,        ///< `symbol`
    index,       ///< array, index
    field,       ///< record; the field starts at the cell `offset`
    unary,       ///< One operator and its operand
    chain,       ///< Operands with binary operators between them, applied from the left
    choice,      ///< condition, then, else
    assign,      ///< target, value; `++n` is `n += 1`
    postfix,     ///< As `assign`, but it yields the old value
    call,        ///< The arguments of `symbol`
    quantifier,  ///< The operator joins the operand's values over the range of `symbol`
    block,       ///< Statements
    declare,     ///< The initial values of `symbol`, in the order of its cells
    branch,      ///< condition, then, else
    loop,        ///< condition, body
    do_loop,     ///< As `loop`, but the body comes first
    range_loop,  ///< The body, for each value of `symbol`
    leave,       ///< `return`, with or without a value
  };
  Op op = Op::number;
  std::vector<UppaalNode> operands{};
  std::vector<std::string_view> operators{};
  UppaalNumber number{};
  UppaalSymbol* symbol = nullptr;    ///< For an index or a field, the name that they start from.
  const UppaalType* type = nullptr;  ///< Set if the node names cells.
  std::size_t offset = 0;
  bool constant = false;  ///< Its value depends on no variable and no clock.
  std::string_view text{};
  std::size_t line = 0;

  /// Whether it names the same cells in every state.
  [[nodiscard]] bool is_fixed_place() const {
    if (op == Op::index && !operands[1].constant) return false;
    return type != nullptr && (op == Op::name || operands[0].is_fixed_place());
  }
};

/// Cells of `symbol`, from `offset` on. Without a symbol it stands for a failure.
struct UppaalPlace {
  UppaalSymbol* symbol = nullptr;
  std::size_t offset = 0;
};

/// A mention of a variable, clock or channel.
struct UppaalUse {
  UppaalSymbol* symbol = nullptr;
  std::size_t line = 0;
  bool reads = true;  ///< False for the target of `=`.
};

/// A declared name. Functions cannot be recursive, so their locals too can keep their cells here.
struct UppaalSymbol {
  enum class Role : std::uint8_t {
    variable,  ///< Also a clock or a channel
    constant,
    local,  ///< Of a function, a quantifier or a `select`; no part of the state
    function,
    type
  };
  std::string_view name{};
  Role role = Role::variable;
  UppaalType type{};
  std::vector<UppaalNumber> cells{};  ///< The present value. A clock's cell has its number.
  bool is_reference = false;
  UppaalPlace referent{};
  bool is_global = false;
  bool has_initialiser = false;
  std::string refusal{};  ///< What it is, if it cannot be used.

  std::size_t undeclared_at = 0;  ///< The line of the first use, if there is no declaration.
  std::size_t first_read = 0;     ///< The line on which the template first reads it.
  bool written = false;           ///< The template has it as the target of `=`.
  bool used = false;

  // Of a function:
  std::string_view text{};  ///< From the parameters on.
  std::vector<UppaalSymbol*> parameters{};
  UppaalNode body{};
  std::vector<UppaalUse> uses{};

  [[nodiscard]] std::string name_of_cell(std::size_t offset) const {
    std::string path{name};
    type.cell(offset, &path);
    return path;
  }
};

}  // namespace timon::detail
