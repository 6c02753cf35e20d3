# lsoda on a compiled model. Usage: Rscript desolve.R LIBRARY PROBLEM ATOL_PER_RTOL RTOL...
library(deSolve)
words <- commandArgs(trailingOnly = TRUE)
dyn.load(words[1])
problem <- list(
  seiqrs = list(y = c(30, 4, 3, 2, 1), end = 100, usual = 0.4),
  sidarthe = list(y = c(60e6 - 223, 200, 20, 1, 2, 0, 0, 0) / 60e6, end = 350, usual = 0.57),
  ages = list(y = rep(c(0.9999, 0, 0.0001, 0), each = 16), end = 200, usual = 0.04),
  robertson = list(y = c(1, 0, 0), end = 1e5, usual = 0.04)
)[[words[2]]]

for (rtol in as.numeric(words[-(1:3)])) {
  solve <- function(p) {
    lsoda(problem$y, c(0, problem$end), words[2], NULL, rtol = rtol, atol = rtol * as.numeric(words[3]),
          dllname = "desolve", initfunc = NULL, rpar = p, maxsteps = 1e6)[2, -1]
  }
  rounds <- replicate(10, {
    start <- Sys.time()
    for (i in 0:15) solve(problem$usual * (0.9 + i / 75))
    as.numeric(Sys.time() - start, units = "secs") * 1e6 / 16
  })
  cat(sprintf("%.17g", c(min(rounds), solve(problem$usual))), "\n")
}
