reply: G (request -> F[0,30] reply)
window: G (request -> F[20,60] done)
guarded: G (reset && O[2,9] request -> F[0,5] reply)
