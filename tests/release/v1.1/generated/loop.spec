signal level, want: int16
signal total: uint64
signal step: int64
signal heat: float
signal note: text

reply: G (ask -> F[3ms,10ms] answer)
slow: G (start -> F[40ms,50ms] done)
recent: G (fire -> O[0,5ms] armed)
retries: G (retry -> !Fn[0,6ms](retry, retry))
nested: G (p -> G[2ms,4ms] q W G[5ms,6ms] s)
tracks: G (abs(want - level) <= 10 && level - prev(level) < 100 && level % 2 == 0)
counts: G (total + step * step - step > 0)
warm: G (sqrt(heat) < 10 && heat % 7 < 6 && bits(heat, 0, 1) == 0)
quiet: G (note != "stop" && !contains(note, "panic"))
