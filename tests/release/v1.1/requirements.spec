# Every kind of line, operator and unit that release 1.1 added.
version 2
semantics held
signal want, got, accel[2], "Load (N)": int16
signal mode: text
signal on: bool
signal i8: int8
signal i32: int32
signal i64: int64
signal u8: uint8
signal u16: uint16
signal u32: uint32
signal u64: uint64
signal single: float
signal real: double

let margin = 2
let error = abs(want - got)

settles: G (error > margin -> F[0,200ms] error < 0.5)
edges: G (rise(on) & mode == "run" | fall(on) -> H[0,1d] mode != "fault")
numbers: G (-accel[2] + "Load (N)" * 0x10 / 2 % 7 <= min(sqrt(real), max(pow(single, 2), 1)))
functions: G (exp(real) >= log(single) || sin(real) != cos(real) || bits(u8, 1, 2) == 3)
text: G !contains(mode, "panic")
short: G (on -> F[500fs,20ps] !on)
