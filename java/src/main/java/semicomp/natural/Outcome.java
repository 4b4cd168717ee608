package semicomp.natural;

import java.util.Locale;

/** What a curve is the chance of: a combination of the masses healthy, ill, and ever fallen ill. */
enum Outcome {
  DEATH(1, -1, -1, 0),
  DEATH_HEALTHY(1, -1, 0, -1),
  DEATH_AFTER(0, 0, -1, 1),
  ILLNESS(0, 0, 0, 1),
  ILL(0, 0, 1, 0);

  private final double constant;
  final double ofHealthy;
  final double ofIll;
  final double ofFallen;

  Outcome(double constant, double ofHealthy, double ofIll, double ofFallen) {
    this.constant = constant;
    this.ofHealthy = ofHealthy;
    this.ofIll = ofIll;
    this.ofFallen = ofFallen;
  }

  /** From R's name for it, which is null for death. */
  static Outcome named(String name) {
    return name == null ? DEATH : valueOf(name.toUpperCase(Locale.ROOT));
  }

  double chance(double healthy, double ill, double fallen) {
    return constant + ofHealthy * healthy + ofIll * ill + ofFallen * fallen;
  }
}
