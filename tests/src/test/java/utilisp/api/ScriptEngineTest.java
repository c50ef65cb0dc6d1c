package utilisp.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.BufferedReader;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.IntBinaryOperator;
import java.util.function.Supplier;
import javax.script.Bindings;
import javax.script.Invocable;
import javax.script.ScriptContext;
import javax.script.ScriptEngine;
import javax.script.ScriptEngineFactory;
import javax.script.ScriptEngineManager;
import javax.script.ScriptException;
import javax.script.SimpleScriptContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class ScriptEngineTest {
  private final ScriptEngineManager manager = new ScriptEngineManager();
  private final ScriptEngine engine = manager.getEngineByName("utilisp");

  @AfterEach
  void close() throws Exception {
    ((AutoCloseable) engine).close();
  }

  @Test
  void bindingsAreVariables() throws ScriptException {
    manager.put("g", 100);
    engine.put("x", 2);
    engine.put("tool", this);
    assertThat(engine.eval("(setq y (list x g))")).isEqualTo(List.of(2L, 100L));
    assertThat(engine.get("y")).isEqualTo(List.of(2L, 100L));
    assertThat(engine.getBindings(ScriptContext.ENGINE_SCOPE)).containsOnlyKeys("x", "y", "tool");
    Bindings local = engine.createBindings();
    local.put("x", 7);
    assertThat(engine.eval("(setq x (1+ x))", local)).isEqualTo(8L);
    assertThat(List.of(local.get("x"), engine.get("x"))).containsExactly(8L, 2L);
  }

  @Test
  void streamsAreThoseOfTheContext() throws ScriptException {
    StringWriter out = new StringWriter();
    engine.getContext().setWriter(out);
    engine.getContext().setReader(new StringReader("日本 "));
    engine.eval(new StringReader("(princ (read))" + engine.getFactory().getOutputStatement("\"")));
    assertThat(out).hasToString("日本\"");
  }

  @Test
  void functionsAndMethodsCanBeInvoked() throws Exception {
    Invocable invocable = (Invocable) engine;
    Object object = engine.eval("(defun applyAsInt (a b) (* a b)) (object 'id '(lambda (o x) x))");
    assertThat(invocable.invokeFunction("applyAsInt", 6, 7)).isEqualTo(42L);
    assertThat(invocable.invokeMethod(object, "id", "x")).isEqualTo("x");
    assertThat(invocable.getInterface(IntBinaryOperator.class).applyAsInt(2, 3)).isEqualTo(6);
    assertThat(invocable.getInterface(Runnable.class)).isNull();
    assertThatThrownBy(() -> invocable.invokeFunction("none"))
        .isInstanceOf(NoSuchMethodException.class);
  }

  @Test
  void errorHasItsPlace() {
    engine.put(ScriptEngine.FILENAME, "rules.l");
    ScriptException e = assertThrows(ScriptException.class, () -> engine.eval("1\n(car 5)"));
    assertThat(e.getFileName() + ":" + e.getLineNumber()).isEqualTo("rules.l:2");
    assertThat(e).hasMessageStartingWith("illegal argument type: 5");
  }

  @Test
  void otherBindingsGetTheAssignmentsAndShareTheDefinitions() throws ScriptException {
    manager.put("global", 1);
    engine.put("own", 1);
    Bindings other = engine.createBindings();
    other.put("gone", 1);
    engine.eval("(gc-stress 1)");
    engine.eval(
        "(defun f () own) (setq own (1+ own) fresh 3 global 4 digits 2) (make-unbound 'gone)",
        other);
    assertThat(other)
        .containsExactlyInAnyOrderEntriesOf(Map.of("own", 2L, "fresh", 3L, "digits", 2L));
    assertThat(engine.getBindings(ScriptContext.ENGINE_SCOPE)).isEqualTo(Map.of("own", 1L));
    assertThat(List.of(manager.get("global"), engine.get("digits"))).containsExactly(4L, 7L);
    assertThat(List.of(engine.eval("(f)"), engine.eval("(f)", other))).containsExactly(1L, 2L);

    assertThrows(ScriptException.class, () -> engine.eval("(setq early 1) (car 1)", other));
    assertThat(other).containsEntry("early", 1L);
    assertThat(engine.get("early")).isNull();
  }

  @Test
  void dataInOtherBindingsLastFromOneScriptToTheNext() throws ScriptException {
    Set<Integer> hosts = Set.of(1);
    engine.setBindings(engine.createBindings(), ScriptContext.ENGINE_SCOPE);
    engine.put("hosts", hosts);
    engine.eval("(setq table (make-table) a (list 1)) (setq b a)");
    engine.eval("(table-put table 1 2) (rplaca a 5)");
    assertThat(engine.eval("(list (table-get table 1) b)")).isEqualTo(List.of(2L, List.of(5L)));
    assertThat(engine.get("hosts")).isSameAs(hosts);
  }

  @Test
  void theEnginesBindingsAreAMap() throws ScriptException {
    Bindings own = engine.getBindings(ScriptContext.ENGINE_SCOPE);
    Set<String> names = own.keySet();
    own.putAll(Map.of("a", 1, "b", 2, "c", 3, "t", 4, "digits", 5));
    own.put("none", null);
    assertThat(names).containsExactly("a", "b", "c", "digits", "none", "t");
    assertThat(own).containsEntry("t", 4).containsKey("none").doesNotContainKey("nil");
    names.remove("a");
    own.values().remove(2L);
    own.entrySet().iterator().next().setValue(30);
    assertThat(engine.eval("(list (boundp 'a) (boundp 'b) c t)"))
        .isEqualTo(Arrays.asList(null, null, 30L, true));
    own.clear();
    assertThat(own).isEmpty();
    assertThat(engine.eval("digits")).isEqualTo(5L);
    assertThrows(NullPointerException.class, () -> own.put(null, 1));
    assertThrows(IllegalArgumentException.class, () -> own.get(""));
    assertThrows(ClassCastException.class, () -> own.containsKey((Object) 1));
  }

  @Test
  void eachEvaluationReadsOnInItsOwnReader() throws Exception {
    Reader first = new StringReader("a1 a2\nfor the host");
    List<Object> seen = new ArrayList<>();
    for (Reader reader : List.of(first, new StringReader(""), new StringReader("b1"), first)) {
      ScriptContext context = new SimpleScriptContext();
      context.setReader(reader);
      try {
        seen.add(engine.eval("(pname (read))", context));
      } catch (ScriptException _) {
        seen.add("end");
      }
    }
    assertThat(seen).containsExactly("a1", "end", "b1", "a2");
    assertThat(new BufferedReader(first).readLine()).isEqualTo("for the host");
  }

  @Test
  void aWriterInheritsNothingFromTheOneBefore() throws ScriptException {
    engine.getContext().setWriter(new StringWriter());
    engine.eval("(princ 'abc) (tyo 227)");
    StringWriter second = new StringWriter();
    engine.getContext().setWriter(second);
    engine.eval("(tab 2) (princ 1)");
    engine.eval("(tab 5) (princ 2)");
    assertThat(second).hasToString("  1  2");
  }

  private interface Hidden {
    long base();

    default long withCount(String... words) {
      return base() + words.length;
    }
  }

  @Test
  void aPrivateInterfaceKeepsItsDefaultMethods() throws ScriptException {
    engine.eval("(defun base () 40)");
    assertThat(((Invocable) engine).getInterface(Hidden.class).withCount("a", "b")).isEqualTo(42);
  }

  public interface Results {
    short small();

    float ratio();

    char letter();

    String name();

    int[] numbers();

    Set<Object> none();

    int missing();

    default String reverse() {
      return "the default";
    }
  }

  @Test
  void anInterfaceGetsTheTypesThatItDeclares() throws ScriptException {
    engine.eval(
        """
        (defun small () 7) (defun ratio () 1) (defun letter () 97) (defun name () 'x)
        (defun numbers () '(1 2)) (defun none () nil) (defun missing () nil) (defmacro run () 1)
        """);
    Invocable invocable = (Invocable) engine;
    Results results = invocable.getInterface(Results.class);
    assertThat(List.of(results.small(), results.ratio(), results.letter(), results.name()))
        .isEqualTo(List.of((short) 7, 1f, 'a', "x"));
    assertThat(results.numbers()).containsExactly(1, 2);
    assertThat(results.none()).isEmpty();
    assertThat(results.reverse()).isEqualTo("the default");
    assertThrows(ClassCastException.class, results::missing);
    for (Class<?> type : List.of(Callable.class, Supplier.class, Runnable.class)) {
      assertThat(invocable.getInterface(type)).as(type.getName()).isNull();
    }
    assertThrows(NoSuchMethodException.class, () -> invocable.invokeFunction("run"));
  }

  @Test
  void nullIsRefusedWhereTheJavadocSaysSo() {
    Invocable invocable = (Invocable) engine;
    ScriptEngineFactory factory = engine.getFactory();
    for (Executable call :
        List.<Executable>of(
            () -> engine.eval((String) null),
            () -> engine.eval((Reader) null),
            () -> engine.eval("1", (Bindings) null),
            () -> engine.eval("1", (ScriptContext) null),
            () -> invocable.invokeFunction(null),
            () -> factory.getParameter(null),
            () -> factory.getProgram("1", null),
            () -> factory.getMethodCallSyntax("o", null))) {
      assertThrows(NullPointerException.class, call);
    }
    assertThrows(IllegalArgumentException.class, () -> invocable.invokeMethod(null, "m"));
    assertThrows(IllegalArgumentException.class, () -> invocable.getInterface(null));
  }

  @Test
  void textMayEndItsLinesAsAFileMayButKeepsItsStrings() throws ScriptException {
    assertThat(engine.eval("\ufeff; note\r(list \"a\r\nb\")")).isEqualTo(List.of("a\r\nb"));
  }
}
