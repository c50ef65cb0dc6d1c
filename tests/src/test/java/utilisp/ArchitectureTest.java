package utilisp;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.JavaPackage;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import utilisp.core.Boot;
import utilisp.gc.CollectorKind;
import utilisp.gc.Heap;
import utilisp.gc.Internal;
import utilisp.repl.Main;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .importUrls(
              Stream.of(Heap.class, Boot.class, Main.class)
                  .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                  .toList());

  private static void forbid(String from, String... to) {
    noClasses()
        .that()
        .resideInAPackage(from)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(to)
        .check(PRODUCT);
  }

  @Test
  void arrowsPointOneWay() {
    forbid("utilisp.gc..", "utilisp.core..", "utilisp.api..", "utilisp.repl..");
    forbid("utilisp.core..", "utilisp.api..", "utilisp.repl..");
    forbid("utilisp.api..", "utilisp.repl..");
  }

  @Test
  void languageNamesNoHeapOrCollector() {
    for (String language : List.of("utilisp.core..", "utilisp.api..")) {
      forbid(
          language,
          "utilisp.gc.heap..",
          "utilisp.gc.space..",
          "utilisp.gc.collector..",
          "utilisp.gc.driver..");
    }
    List<String> constants = Arrays.stream(CollectorKind.values()).map(Enum::name).toList();
    assertThat(PRODUCT.get(CollectorKind.class).getFieldAccessesToSelf())
        .filteredOn(access -> constants.contains(access.getName()))
        .allMatch(access -> !access.getOriginOwner().getName().matches("utilisp.(core|api).*"));
  }

  /** What two collectors share has a package of its own, so that either can be taken out. */
  @Test
  void nothingDependsOnACollectorsPackage() {
    forbid("utilisp.gc.heap.fusuma..", "utilisp.gc.heap.utilisp..");
    forbid("utilisp.gc.heap.utilisp..", "utilisp.gc.heap.fusuma..");
    for (CollectorKind kind : CollectorKind.values()) {
      String own = PRODUCT.get(kind.className()).getPackageName() + "..";
      noClasses()
          .that()
          .resideOutsideOfPackage(own)
          .should()
          .dependOnClassesThat(resideInAPackage(own))
          .check(PRODUCT);
    }
  }

  @Test
  void packagesOfTheCollectorsFormNoCircle() {
    slices()
        .matching("utilisp.(**)")
        .should()
        .beFreeOfCycles()
        .check(PRODUCT.that(resideInAPackage("utilisp.gc..")));
  }

  /** A collector owns its parts. What it extends is its heap's contract, which has no algorithm. */
  @Test
  void noCollectorInheritsFromAnother() {
    for (CollectorKind kind : CollectorKind.values()) {
      assertThat(PRODUCT.get(kind.className()).getRawSuperclass().orElseThrow().getSimpleName())
          .isIn("FusumaCollector", "UtilispCollector");
    }
  }

  /** There are no exceptions: {@code Boot} hands it the interpreter and the built-ins. */
  @Test
  void vmIsTheGroundFloor() {
    noClasses()
        .that()
        .resideInAPackage("utilisp.core.vm")
        .should()
        .dependOnClassesThat(
            resideInAPackage("utilisp.core..").and(not(resideInAPackage("utilisp.core.vm"))))
        .check(PRODUCT);
  }

  /** The compiler never sees the descriptors, so nothing else would notice a missing line. */
  @Test
  void modulesExportWhatTheOthersUse() {
    Path root = Path.of(System.getProperty("utilisp.root"));
    for (String module : List.of("gc", "core")) {
      String own = "utilisp." + module;
      Set<String> used = new TreeSet<>();
      for (JavaClass type : PRODUCT) {
        if (!type.getPackageName()
            .matches(module.equals("gc") ? own + ".*" : ".*\\.(core|api).*")) {
          type.getDirectDependenciesFromSelf()
              .forEach(dependency -> used.add(dependency.getTargetClass().getPackageName()));
        }
      }
      used.removeIf(name -> !name.startsWith(own));
      assertThat(root.resolve("lisp-" + module + "/src/main/module/module-info.java"))
          .content(UTF_8)
          .contains(used.stream().map(name -> "exports " + name + ";").toList());
    }
  }

  @Test
  void staticFieldsAreFinal() {
    fields().that().areStatic().should().beFinal().check(PRODUCT);
  }

  @Test
  void staticCollectionsAreImmutable() throws ReflectiveOperationException {
    for (JavaClass type : PRODUCT) {
      for (JavaField field : type.getFields()) {
        JavaClass held = field.getRawType();
        if (field.getModifiers().contains(JavaModifier.STATIC)) {
          assertThat(held.getName())
              .as(field.getFullName())
              .doesNotContainPattern(
                  "atomic|ThreadLocal|Random$|Builder$|Buffer$|BitSet|Vm$|Heap$");
          if (held.isAssignableTo(Collection.class) || held.isAssignableTo(Map.class)) {
            field.reflect().setAccessible(true);
            assertThat(field.reflect().get(null).getClass().getName())
                .as(field.getFullName())
                .containsPattern("Immutable|Unmodifiable");
          }
        }
      }
    }
  }

  @Test
  void everyPackageButTheTwoInterfacesIsMarkedInternal() {
    Set<JavaPackage> packages = new HashSet<>();
    PRODUCT.forEach(type -> packages.add(type.getPackage()));
    assertThat(packages)
        .filteredOn(each -> !each.isAnnotatedWith(Internal.class))
        .extracting(JavaPackage::getName)
        .containsExactlyInAnyOrder("utilisp.api", "utilisp.gc.plugin");
  }

  @Test
  void interfaceForPluginsUsesOnlyJava() {
    noClasses()
        .that()
        .resideInAPackage("utilisp.gc.plugin")
        .should()
        .dependOnClassesThat()
        .resideOutsideOfPackages("utilisp.gc.plugin", "java..", "org.jspecify..")
        .check(PRODUCT);
  }

  @Test
  void apiShowsNoInternalType() {
    Set<JavaClass> shown = new HashSet<>();
    for (JavaClass type : PRODUCT.getPackage("utilisp.api").getClasses()) {
      if (type.getModifiers().contains(JavaModifier.PUBLIC)) {
        shown.addAll(type.getAllRawSuperclasses());
        shown.addAll(type.getAllRawInterfaces());
        type.getMembers().stream()
            .filter(ArchitectureTest::isVisible)
            .forEach(member -> shown.addAll(member.getAllInvolvedRawTypes()));
      }
    }
    assertThat(shown)
        .isNotEmpty()
        .allMatch(type -> type.getPackageName().matches("utilisp\\.api|javax?\\..*"))
        .allMatch(type -> type.getModifiers().contains(JavaModifier.PUBLIC));
  }

  private static boolean isVisible(JavaMember member) {
    return member.getModifiers().contains(JavaModifier.PUBLIC)
        || member.getModifiers().contains(JavaModifier.PROTECTED);
  }
}
