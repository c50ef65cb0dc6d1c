package utilisp.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import utilisp.core.eval.SpecialForm;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Known;

/**
 * Holds what is predefined against the names that the language requires, in {@code tests/names}.
 */
class NamesTest {
  private static List<String> required(String kind) throws IOException {
    Path list = Path.of(System.getProperty("utilisp.root"), "tests", "names", kind + ".txt");
    return List.of(Files.readString(list).strip().split("\\s+"));
  }

  @Test
  void everyFunctionAndMacroIsDeclaredAndDefined() throws IOException {
    assertThat(BuiltinInfo.all()).extracting(BuiltinInfo::name).containsAll(required("functions"));
    try (TestLisp lisp = TestLisp.plain()) {
      assertThat(required("functions"))
          .allMatch(name -> lisp.eval("(definedp (intern \"" + name + "\"))").equals("t"));
    }
  }

  @Test
  void theSpecialFormsAreExactlyThese() throws IOException {
    assertThat(SpecialForm.values())
        .extracting(SpecialForm::lispName)
        .containsExactlyInAnyOrderElementsOf(required("special-forms"));
  }

  @Test
  void everyVariableIsDeclaredAndAllButTheHookAreBound() throws IOException {
    assertThat(Known.values())
        .filteredOn(Known::isVariable)
        .extracting(Known::lispName)
        .containsAll(required("variables"));
    try (TestLisp lisp = TestLisp.plain()) {
      assertThat(required("variables"))
          .filteredOn(name -> lisp.eval("(boundp (intern \"" + name + "\"))").equals("nil"))
          .containsExactly("gc-hook");
    }
  }

  @Test
  void everyNameHasOneLineOfHelp() {
    List<String> lines = new ArrayList<>();
    BuiltinInfo.all().forEach(builtin -> lines.add(builtin.help()));
    Stream.of(SpecialForm.values()).forEach(form -> lines.add(form.help()));
    Stream.of(Known.values()).filter(Known::isVariable).forEach(name -> lines.add(name.help()));
    assertThat(lines).allSatisfy(line -> assertThat(line).matches(".{5,140}\\."));
  }
}
