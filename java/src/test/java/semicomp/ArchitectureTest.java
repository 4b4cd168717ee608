package semicomp;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.GeneralCodingRules.NO_CLASSES_SHOULD_ACCESS_STANDARD_STREAMS;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses ENGINE =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("semicomp");

  /** From the top down. Every other package is a method, and stands between the first two. */
  private static final List<String> SHARED =
      List.of(
          "bridge",
          "family",
          "method",
          "simulation",
          "inference",
          "prediction",
          "multistate",
          "frailty",
          "proportional",
          "cohort",
          "numeric");

  private static double floor(JavaClass type) {
    int shared = SHARED.indexOf(type.getPackageName().replace("semicomp.", ""));
    return shared < 0 ? 0.5 : shared;
  }

  @Test
  void importsRunDownwardsAndNoMethodImportsAnother() {
    for (JavaClass type : ENGINE) {
      for (Dependency dependency : type.getDirectDependenciesFromSelf()) {
        JavaClass target = dependency.getTargetClass();
        String home = target.getPackageName();
        if (home.startsWith("semicomp.") && !home.equals(type.getPackageName())) {
          assertTrue(floor(target) > floor(type), dependency.getDescription());
          assertTrue(
              floor(target) != 0.5 || type.getSimpleName().equals("Methods"),
              dependency.getDescription());
        }
      }
    }
  }

  @Test
  void parametersArePackedOnlyAtTheEdge() {
    noClasses()
        .that()
        .resideOutsideOfPackages("semicomp.bridge", "semicomp.method")
        .and()
        .haveNameNotMatching(".*Method(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("semicomp.method")
        .check(ENGINE);
  }

  @Test
  void everyPackageSaysWhatItHolds() {
    for (JavaClass type : ENGINE) {
      Path folder = Path.of("java/src/main/java", type.getPackageName().replace('.', '/'));
      assertTrue(Files.exists(folder.resolve("package-info.java")), folder.toString());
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
