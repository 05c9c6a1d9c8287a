"""Reads timon's formulas as `timon lint` prints them, reduced to !, &&, ||, X, Y, U and S."""

import math
import re
from dataclasses import dataclass
from fractions import Fraction

from measuring import NotComparable

NANOSECONDS = {"ns": 1, "us": 10**3, "ms": 10**6, "s": 10**9, "min": 60 * 10**9, "h": 3600 * 10**9}
BOUND = r"[\d.]+[a-z]*"
TEMPORAL = re.compile(rf"([XYFGOHUSRTW])\b('?)(?:([\[(])({BOUND}),({BOUND}|inf)([\])]))?")
NAME = re.compile(r"[A-Za-z]\w*")
TOKEN = re.compile(rf"{TEMPORAL.pattern}|{NAME.pattern}|<->|->|&&|\|\||\S")


@dataclass(frozen=True)
class Interval:
    """In the unit of the stamps; without an upper bound, `high` is None."""

    low: Fraction = Fraction(0)
    high: Fraction | None = None
    low_open: bool = False
    high_open: bool = False

    def multiples(self, step: int) -> tuple[int, int | None]:
        """The least and the greatest n for which n * step lies in the interval."""
        least = self.low // step + 1 if self.low_open else math.ceil(self.low / step)
        if self.high is None:
            return least, None
        most = math.ceil(self.high / step) - 1 if self.high_open else self.high // step
        if most < least:
            raise NotComparable("a window falls between two steps")
        return least, most


@dataclass(frozen=True)
class Formula:
    """Without operands, `symbol` is an atom, true or false."""

    symbol: str
    operands: tuple["Formula", ...] = ()
    interval: Interval = Interval()
    strict: bool = False

    def parts(self) -> list["Formula"]:
        return [self, *(part for operand in self.operands for part in operand.parts())]

    def atoms(self) -> list[str]:
        return sorted(
            {part.symbol for part in self.parts() if not part.operands} - {"true", "false"}
        )


TRUE = Formula("true")


def negation(formula: Formula) -> Formula:
    return formula.operands[0] if formula.symbol == "!" else Formula("!", (formula,))


def connective(symbol: str, left: Formula, right: Formula) -> Formula:
    if symbol == "->":
        return Formula("||", (negation(left), right))
    if symbol == "<->":
        return Formula("&&", (connective("->", left, right), connective("->", right, left)))
    return Formula(symbol, (left, right))


def temporal(
    symbol: str, operands: tuple[Formula, ...], interval: Interval, strict: bool
) -> Formula:
    if symbol in "FO":
        return Formula("U" if symbol == "F" else "S", (TRUE, *operands), interval, strict)
    if dual := {"G": "F", "H": "O", "R": "U", "T": "S"}.get(symbol):
        return negation(temporal(dual, tuple(map(negation, operands)), interval, strict))
    if symbol == "W":
        return Formula(
            "||",
            (
                temporal("U", operands, interval, strict),
                temporal("G", operands[:1], interval, strict),
            ),
        )
    return Formula(symbol, operands, interval, strict)


class Parser:
    """Needs no precedences, because `timon lint` puts brackets wherever two operators meet."""

    def __init__(self, reading: str, unit: str) -> None:
        self.tokens = ["", *reversed([token.group() for token in TOKEN.finditer(reading)])]
        self.unit = unit

    def bound(self, text: str) -> Fraction:
        number = text.rstrip("nsumih")
        return (
            Fraction(number)
            * NANOSECONDS[text[len(number) :] or self.unit]
            / NANOSECONDS[self.unit]
        )

    def apply(self, operator: re.Match[str], *operands: Formula) -> Formula:
        symbol, prime, opening, low, high, closing = operator.groups()
        interval = Interval()
        if opening:
            interval = Interval(
                self.bound(low),
                None if high == "inf" else self.bound(high),
                opening == "(",
                high != "inf" and closing == ")",
            )
        return temporal(symbol, operands, interval, bool(prime))

    def unary(self) -> Formula:
        token = self.tokens.pop()
        if token == "(":
            return self.binary(")")
        if token == "!":
            return negation(self.unary())
        if operator := TEMPORAL.fullmatch(token):
            return self.apply(operator, self.unary())
        if NAME.fullmatch(token):
            return Formula(token)
        raise NotComparable(f"no translation for `{token}`")

    def binary(self, end: str) -> Formula:
        left = self.unary()
        while (token := self.tokens.pop()) != end:
            if operator := TEMPORAL.fullmatch(token):
                left = self.apply(operator, left, self.unary())
            elif token in ("&&", "||", "->", "<->"):
                left = connective(token, left, self.unary())
            else:
                raise NotComparable("only plain atoms and the operators of MITL are translated")
        return left


def invariant(reading: str, unit: str) -> Formula:
    """What stands under the outer G."""
    never = negation(Parser(reading, unit).binary(""))
    if never != Formula("U", (TRUE, *never.operands[1:])):
        raise NotComparable("not of the form G (...)")
    return negation(never.operands[1])
