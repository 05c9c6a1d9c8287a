window: G (request -> F[950ms,1050ms] reply)
smooth: G speed - prev(speed) < 10
