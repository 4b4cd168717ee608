package semicomp.cohort;

/** Spells, and the distinct times that their ranks stand for. */
public record TimedSpells(Spells spells, double[] times, Clock clock) {}
