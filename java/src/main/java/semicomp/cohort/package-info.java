/**
 * Who is at risk of what, and when. Start at {@link semicomp.cohort.Cohort}, whose {@link
 * semicomp.cohort.Spells} are indexed by {@link semicomp.cohort.RiskSets}.
 */
package semicomp.cohort;
