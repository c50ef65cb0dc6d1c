package utilisp.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.StringReader;
import java.io.StringWriter;
import java.util.List;
import java.util.function.IntBinaryOperator;
import javax.script.Bindings;
import javax.script.Invocable;
import javax.script.ScriptContext;
import javax.script.ScriptEngine;
import javax.script.ScriptEngineManager;
import javax.script.ScriptException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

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
}
