destination: out/site

template:
  bootstrap: 5

reference:
  - title: The data
    contents: [Scr, scr_from_endpoints, scr_example, scr_simulate]
  - title: Mediation
    desc: How much of a treatment's effect on death runs through the illness?
    contents: [scr_natural, scr_interventional, scr_strata]
  - title: Effects
    contents: [scr_effects, scr_proportion, scr_pathways, scr_at_risk]
  - title: Regression
    desc: What predicts each transition?
    contents: [scr_aft, scr_cox, scr_cox_marginal, predict.scr_fit, predictRisk.scr_fit,
               scr_baseline]
  - title: Parametric models
    desc: Both questions, also when illness shows only at visits
    contents: [scr_parametric, scr_bayes]
  - title: Checks
    contents: [scr_check, residuals.scr_fit, anova.scr_fit, AIC.scr_fit, scr_solutions,
               scr_sensitivity, scr_compare, scr_subgroups, scr_monotonicity, scr_gof]
  - title: Imputation and tables
    contents: [scr_pool, tbl_regression.scr_fit]
  - title: Methods for fits
    contents: [summary.scr_fit, plot.scr_fit, coef.scr_fit, tidy.scr_fit, formula.scr_fit,
               weights.scr_fit]
  - title: Settings
    contents: [semicomp-package, scr_options, scr_control, scr_sitrep]

articles:
  - title: Guides
    navbar: ~
    contents: [choosing, semicomp, interventional, strata, regression, cohorts, visits, reporting, arms]
