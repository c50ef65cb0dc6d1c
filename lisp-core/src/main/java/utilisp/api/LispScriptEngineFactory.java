package utilisp.api;

import java.util.ArrayList;
import java.util.List;
import javax.script.ScriptEngine;
import javax.script.ScriptEngineFactory;
import org.jspecify.annotations.Nullable;
import utilisp.core.toplevel.TopLevel;

/**
 * Makes {@code javax.script} engines, by the name {@code utilisp}. Each has a {@link Lisp} of its
 * own, and is also {@link javax.script.Invocable} and {@link AutoCloseable}.
 */
public final class LispScriptEngineFactory implements ScriptEngineFactory {
  private static final int SPACE = TopLevel.VERSION.indexOf(' ');

  @Override
  public ScriptEngine getScriptEngine() {
    return getScriptEngine(Lisp.builder());
  }

  /**
   * An engine with these settings, but for the streams: those of the script context replace them.
   */
  public ScriptEngine getScriptEngine(LispBuilder settings) {
    return new LispScriptEngine(this, settings);
  }

  @Override
  public String getEngineName() {
    return TopLevel.VERSION.substring(0, SPACE);
  }

  @Override
  public String getEngineVersion() {
    return TopLevel.VERSION.substring(SPACE + 1);
  }

  @Override
  public String getLanguageName() {
    return "UtiLisp";
  }

  /** The release of UtiLisp/C whose language this is. */
  @Override
  public String getLanguageVersion() {
    return "1.14";
  }

  @Override
  public List<String> getNames() {
    return List.of("utilisp", getLanguageName(), getEngineName());
  }

  @Override
  public List<String> getExtensions() {
    return List.of("l");
  }

  @Override
  public List<String> getMimeTypes() {
    return List.of("text/x-utilisp");
  }

  @Override
  public @Nullable Object getParameter(String key) {
    return switch (key) {
      case ScriptEngine.ENGINE -> getEngineName();
      case ScriptEngine.ENGINE_VERSION -> getEngineVersion();
      case ScriptEngine.NAME -> getNames().get(0);
      case ScriptEngine.LANGUAGE -> getLanguageName();
      case ScriptEngine.LANGUAGE_VERSION -> getLanguageVersion();
      default -> null;
    };
  }

  @Override
  public String getMethodCallSyntax(String object, String method, String... arguments) {
    List<String> words = new ArrayList<>(List.of("send", object, "'".concat(method)));
    words.addAll(List.of(arguments));
    return "(" + String.join(" ", words) + ")";
  }

  @Override
  public String getOutputStatement(String text) {
    return "(princ \"" + text.replace("\"", "\"\"") + "\")";
  }

  @Override
  public String getProgram(String... statements) {
    return String.join("\n", List.of(statements));
  }
}
