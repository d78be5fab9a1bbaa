# Writes the values that test_r_survival.py holds. Run it in this folder: Rscript reference.R
# The files beside it are from R 4.2.2 with survival 3.5-3.
library(survival)

curves <- quantiles <- tests <- NULL
for (ci in c("plain", "log", "log-log", "logit")) {
  fit <- function(...) survfit(Surv(futime, fustat) ~ 1, ovarian, conf.type = ci, conf.int = 0.9, ...)
  for (method in c("kaplan_meier", "fleming_harrington")) {
    s <- summary(fit(stype = if (method == "kaplan_meier") 1 else 2, ctype = 1))
    curves <- rbind(curves, data.frame(method, ci, s[c("time", "surv", "std.err", "lower", "upper")]))
  }
  p <- c(0.1, 0.25, 0.5, 0.6)
  q <- quantile(survfit(Surv(time, status) ~ 1, subset(colon, etype == 2), conf.type = ci), p)
  quantiles <- rbind(quantiles, data.frame(ci, p, q))
}
for (rho in c(0, 0.5, 1)) {
  tests <- rbind(tests, data.frame(
    rho,
    plain = survdiff(Surv(time, status) ~ rx, subset(colon, etype == 2), rho = rho)$chisq,
    stratified = survdiff(Surv(time, status) ~ rx + strata(etype), colon, rho = rho)$chisq
  ))
}
for (name in c("curves", "quantiles", "tests")) {
  write.csv(get(name), paste0(name, ".csv"), row.names = FALSE, quote = FALSE)
}
