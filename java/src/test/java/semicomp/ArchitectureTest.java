package semicomp;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses ENGINE =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("semicomp");

  private static final List<List<String>> LAYERS =
      List.of(
          List.of("bridge"),
          List.of("natural", "interventional", "strata", "aft", "cox"),
          List.of("inference"),
          List.of("survival"),
          List.of("numeric"));

  @Test
  void importsRunDownwardsAndNoMethodImportsAnother() {
    List<String> soFar = new ArrayList<>();
    for (List<String> layer : LAYERS) {
      soFar.addAll(layer);
      for (String name : layer) {
        String[] barred =
            soFar.stream()
                .filter(n -> !n.equals(name))
                .map(n -> "semicomp." + n)
                .toArray(String[]::new);
        noClasses()
            .that()
            .resideInAPackage("semicomp." + name)
            .should()
            .dependOnClassesThat()
            .resideInAnyPackage(barred)
            .allowEmptyShould(true)
            .check(ENGINE);
      }
    }
  }

  @Test
  void onlyOneClassKnowsEjml() {
    noClasses()
        .that()
        .doNotHaveSimpleName("Matrices")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.ejml..")
        .check(ENGINE);
  }

  @Test
  void theEngineNeverPrints() {
    NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS.check(ENGINE);
  }
}
