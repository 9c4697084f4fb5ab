# Writes the made-up data in this folder, and expected.json from R's survival: Rscript make.R
library(survival)
set.seed(1)
numbers <- function(values) paste0("[", paste(signif(values, 10), collapse = ", "), "]")
object <- function(parts, space = " ") paste0("{", paste0('"', names(parts), '": ', parts, collapse = paste0(",", space)), "}")

# Late entry, two modes and withdrawals, in whole days.
lives <- cbind(seal = rweibull(1500, 0.9, 3000), wear = rweibull(1500, 4, 1000))
entry <- floor(runif(1500, 0, 700)) * (runif(1500) < 0.5)
life <- ceiling(apply(lives, 1, min))
end <- entry + ceiling(runif(1500, 0, 1500))
why <- ifelse(life <= end, colnames(lives)[max.col(-lives)], "")
fleet <- head(data.frame(entry, days = pmin(life, end), why)[life > entry, ], 400)
write.csv(fleet, "fleet.csv", row.names = FALSE, quote = FALSE)

curve <- function(failed, age = 0) {
  units <- fleet[fleet$days > age, ]
  fit <- survfit(Surv(pmax(entry, age), days, why %in% failed) ~ 1, units, conf.int = 0.9, conf.type = "logit")
  at <- summary(fit, times = c(600, 750, 900))
  object(lapply(list(estimate = at$surv, lower = at$lower, upper = at$upper), numbers))
}
curves <- list(
  whole = curve(c("seal", "wear")), from_500 = curve(c("seal", "wear"), age = 500),
  seal = curve("seal"), wear = curve("wear")
)

# Each mode with the other censored. survreg has no late entry.
modes <- read.csv("../fleets/by_failure_mode.csv")
fits <- sapply(c("seal", "wear"), function(mode) object(sapply(c("weibull", "lognormal", "loglogistic"), function(family) {
  fit <- survreg(Surv(hours, failure.mode == mode) ~ 1, modes, dist = family)
  numbers(c(fit$loglik[1], predict(fit, modes[1, ], type = "quantile", p = c(0.1, 0.5))))
})))

# Inspections at a pace of each unit's own.
life <- rweibull(150, 2, 10)
step <- sample(2:4, 150, TRUE)
lower <- pmin(step * floor(life / step), 12)
seen <- data.frame(lower, upper = ifelse(lower < 12, lower + step, NA))
write.csv(seen, "inspected.csv", row.names = FALSE, quote = FALSE)
turnbull <- survfit(Surv(ifelse(lower > 0, lower, NA), upper, type = "interval2") ~ 1, seen)

writeLines(object(list(
  version = paste0('"', packageVersion("survival"), '"'), curves = object(curves, "\n  "),
  loglik_b10_median = object(fits, "\n  "), turnbull = numbers(summary(turnbull, times = c(4, 6, 12))$surv)
), "\n "), "expected.json")
