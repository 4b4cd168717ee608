package semicomp.cohort;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import semicomp.Samples;

class RiskSetsTest {
  @ParameterizedTest
  @CsvSource({"false, 1", "true, 1", "true, 40"})
  void sumsEqualThePlainOnes(boolean careful, double logSpread) {
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      for (Spells spells :
          Samples.study(seed, 60, 0, 0, 0.1 * (seed % 2)).cohort().transitions().list()) {
        RiskSets sets = new RiskSets(spells);
        double[] bySpell =
            random.doubles(spells.size()).map(u -> Math.exp(logSpread * u)).toArray();
        double[] byTime = random.doubles(sets.size()).map(u -> Math.exp(logSpread * u)).toArray();
        double[] atRisk = new double[sets.size()];
        double[] overSpell = new double[spells.size()];
        sets.sumAtRisk(bySpell, atRisk, careful);
        sets.sumOverSpells(byTime, overSpell, new double[sets.size() + 1], careful);
        double[] plainAtRisk = new double[sets.size()];
        for (int r = 0; r < spells.size(); r++) {
          double plain = 0;
          for (int j = 0; j < sets.size(); j++) {
            if (spells.first()[r] <= sets.ranks()[j] && sets.ranks()[j] <= spells.last()[r]) {
              plain += byTime[j];
              plainAtRisk[j] += bySpell[r];
            }
          }
          assertEquals(plain, overSpell[r], 1e-13 * plain);
        }
        for (int j = 0; j < sets.size(); j++) {
          assertEquals(plainAtRisk[j], atRisk[j], 1e-13 * plainAtRisk[j]);
        }
      }
    }
  }
}
