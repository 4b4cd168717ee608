# How much of the treatment's effect on death runs through recurrence in the colon cancer trial?
library(semicomp)

trial <- scr_example("colon")
fit <- scr_natural(Scr(time1, event1, time2, event2) ~ 1, trial, treatment = "trt")
print(fit)

cat("\nAt five years:\n")
five_years <- scr_effects(fit, times = 1825)
five_years[-(1:3)] <- round(five_years[-(1:3)], 3)
print(five_years, row.names = FALSE)

cat("\n")
print(summary(scr_sensitivity(fit, times = 1825)))

file <- "out/colon-effects.png"
figure <- plot(fit, estimand = "hazard") + ggplot2::labs(x = "Days since registration")
ggplot2::ggsave(file, figure, width = 8, height = 3.2, dpi = 110)
cat("\nThe plot is in", file, "\n")
