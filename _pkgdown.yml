destination: out/site

template:
  bootstrap: 5

reference:
  - title: From data to a report
    contents: [Scr, scr_natural, summary.scr_fit, scr_effects, plot.scr_fit, scr_check,
               scr_sensitivity, scr_table, scr_report]
  - title: Planning
    contents: [scr_design, scr_power, simulate.scr_fit]
  - title: The data
    contents: [scr_from_endpoints, scr_example, scr_simulate, scr_pool]
  - title: More on mediation
    contents: [scr_interventional, scr_strata, scr_proportion, scr_pathways, scr_subgroups,
               scr_compare, scr_monotonicity]
  - title: Regression
    desc: What predicts each transition?
    contents: [scr_aft, scr_cox, scr_cox_marginal, predict.scr_fit, predictRisk.scr_fit,
               scr_baseline]
  - title: Parametric models
    desc: Both questions, also when illness shows only at visits
    contents: [scr_parametric, scr_bayes]
  - title: Judging a model
    contents: [residuals.scr_fit, anova.scr_fit, AIC.scr_fit, scr_solutions, scr_gof]
  - title: The parts of a fit
    contents: [coef.scr_fit, tidy.scr_fit, formula.scr_fit, weights.scr_fit, scr_at_risk,
               tbl_regression.scr_fit]
  - title: Settings
    contents: [semicomp-package, scr_options, scr_control, scr_sitrep]

articles:
  - title: Guides
    navbar: ~
    contents: [semicomp, planning, reporting, arms, choosing, interventional, strata, regression,
               cohorts, visits]
