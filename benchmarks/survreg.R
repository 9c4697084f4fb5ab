# Times survival::survreg.fit on the samples that speed.py wrote. Prints seconds a fit, then each maximum.
arguments <- commandArgs(trailingOnly = TRUE)
family <- arguments[1]
n <- as.integer(arguments[2])
values <- readBin(arguments[3], "double", file.size(arguments[3]) / 8)
half <- length(values) / 2
times <- matrix(values[1:half], nrow = n)
failed <- matrix(values[-(1:half)], nrow = n)

library(survival)
law <- survreg.distributions[[c(weibull = "extreme", lognormal = "gaussian", loglogistic = "logistic")[family]]]
design <- matrix(1, n, 1, dimnames = list(NULL, "(Intercept)"))
control <- survreg.control()
maxima <- function() {
  vapply(seq_len(ncol(times)), function(j) {
    survreg.fit(design, cbind(log(times[, j]), failed[, j]), NULL, NULL, NULL, control, law)$loglik[2]
  }, 0)
}
loglik <- maxima() - colSums(log(times) * failed)
seconds <- min(replicate(3, sum(system.time(maxima())[c("user.self", "sys.self")])))
cat(sprintf("%.17g", c(seconds / ncol(times), loglik)), sep = "\n")
