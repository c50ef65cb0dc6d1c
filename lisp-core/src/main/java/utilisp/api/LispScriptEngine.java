package utilisp.api;

import com.google.common.collect.MapMaker;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import javax.script.AbstractScriptEngine;
import javax.script.Bindings;
import javax.script.Invocable;
import javax.script.ScriptContext;
import javax.script.ScriptEngineFactory;
import javax.script.ScriptException;
import javax.script.SimpleBindings;
import org.jspecify.annotations.Nullable;
import utilisp.core.vm.Codes;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** The {@code javax.script} face of a {@link Lisp}. Results are as {@link Value#toJava} gives. */
final class LispScriptEngine extends AbstractScriptEngine implements Invocable, AutoCloseable {
  private final ScriptEngineFactory factory;
  private final Lisp lisp;
  private final EngineBindings variables;

  private final ContextStreams streams = new ContextStreams();

  /** See {@link ContextScopes}. They are told apart by identity. */
  private final Set<Object> stored = Collections.newSetFromMap(new MapMaker().weakKeys().makeMap());

  LispScriptEngine(ScriptEngineFactory factory, LispBuilder settings) {
    this.factory = factory;
    this.lisp = settings.build(streams.input, streams.output, streams.errorOutput);
    this.variables = new EngineBindings(lisp);
    context.setBindings(variables, ScriptContext.ENGINE_SCOPE);
  }

  @Override
  public @Nullable Object eval(String script, ScriptContext in) throws ScriptException {
    Objects.requireNonNull(script);
    String name = Objects.toString(in.getAttribute(FILENAME), "eval");
    return checked(in, () -> lisp.eval(script, name));
  }

  @Override
  public @Nullable Object eval(Reader reader, ScriptContext in) throws ScriptException {
    Objects.requireNonNull(in);
    StringWriter script = new StringWriter();
    try {
      reader.transferTo(script);
    } catch (IOException e) {
      throw new ScriptException(e);
    }
    return eval(script.toString(), in);
  }

  @Override
  public @Nullable Object invokeFunction(String name, Object @Nullable ... arguments)
      throws ScriptException, NoSuchMethodException {
    return invoke(null, name, arguments);
  }

  /** Does what {@code send} does. */
  @Override
  public @Nullable Object invokeMethod(Object object, String name, Object @Nullable ... arguments)
      throws ScriptException, NoSuchMethodException {
    return invoke(receiver(object), name, arguments);
  }

  @Override
  public <T> @Nullable T getInterface(Class<T> type) {
    return implement(null, type);
  }

  @Override
  public <T> @Nullable T getInterface(Object object, Class<T> type) {
    return implement(receiver(object), type);
  }

  @Override
  public Bindings createBindings() {
    return new SimpleBindings();
  }

  @Override
  public ScriptEngineFactory getFactory() {
    return factory;
  }

  @Override
  public void close() {
    lisp.close();
  }

  private @Nullable Object invoke(@Nullable Value object, String name, Object @Nullable [] given)
      throws ScriptException, NoSuchMethodException {
    if (!lisp.enter(in -> isFunction(in, functionOf(in, object, name)))) {
      throw new NoSuchMethodException(name);
    }
    return checked(context, () -> call(object, name, given));
  }

  private Value call(@Nullable Value object, String name, Object @Nullable [] given) {
    List<Object> arguments = new ArrayList<>(given == null ? List.of() : Arrays.asList(given));
    if (object == null) {
      return lisp.call(name, arguments.toArray());
    }
    arguments.add(0, object);
    return lisp.enter(in -> in.call(functionOf(in, object, name), arguments.toArray()));
  }

  /** An object's property may also be a symbol that names a function. */
  private static boolean isFunction(RequestServer in, int x) {
    int definition = !Word.isMarker(x) && in.heap.isSymbol(x) ? in.heap.definition(x) : x;
    return !Word.isMarker(definition) && in.vm.interpreter.isFunction(definition);
  }

  /**
   * A predefined function may have a method's name by chance, as {@code call} and {@code get} have.
   * It never replaces a default method, and must take the arguments of any other.
   */
  private static boolean implementsMethod(RequestServer in, @Nullable Value object, Method method) {
    int function = functionOf(in, object, method.getName());
    if (!isFunction(in, function)) {
      return false;
    }
    Codes codes = in.vm.codes;
    if (object != null
        || !codes.isPredefinedCode(function)
        || !in.nameOf(codes.name(function)).equals(method.getName())) {
      return true;
    }
    int count = method.getParameterCount();
    int most = codes.maxArgs(function);
    return !method.isDefault() && count >= codes.minArgs(function) && (most < 0 || count <= most);
  }

  /** A definition or an object's property; a marker if there is none. */
  private static int functionOf(RequestServer in, @Nullable Value object, String name) {
    int symbol = in.vm.symbols.intern(name);
    if (object == null) {
      return in.heap.definition(symbol);
    }
    int property = in.vm.objects().get(in.word(object), symbol);
    return property == Word.NIL ? Word.UNBOUND : property;
  }

  private Value receiver(@Nullable Object object) {
    if (object instanceof Value value
        && lisp.enter(in -> in.heap.is(Kind.OBJECT, in.word(value)))) {
      return value;
    }
    throw new IllegalArgumentException(object + " is not an object of this Lisp");
  }

  private <T> @Nullable T implement(@Nullable Value object, @Nullable Class<T> type) {
    if (type == null || !type.isInterface()) {
      throw new IllegalArgumentException(type + " is not an interface");
    }
    return InterfaceProxy.of(
        type,
        method -> lisp.enter(in -> implementsMethod(in, object, method)),
        (name, arguments) -> within(context, () -> call(object, name, arguments)));
  }

  private @Nullable Object checked(ScriptContext in, Supplier<Value> computation)
      throws ScriptException {
    try {
      return within(in, computation);
    } catch (LispException e) {
      // The message begins with the place, which ScriptException appends in its own way.
      String source = e.source().orElse(null);
      int line = e.line().orElse(-1);
      String message = String.valueOf(e.getMessage());
      int start = source == null ? 0 : (source + ":" + line + ": ").length();
      ScriptException failure = new ScriptException(message.substring(start), source, line);
      failure.initCause(e);
      throw failure;
    }
  }

  private @Nullable Object within(ScriptContext in, Supplier<Value> computation) {
    ContextScopes scopes = new ContextScopes(variables, in, stored);
    try {
      return EngineBindings.take(
          lisp.enter(evaluator -> {
            ScriptContext outer = streams.use(in, evaluator.vm);
            try {
              return scopes.around(evaluator, computation);
            } finally {
              streams.use(outer, evaluator.vm);
            }
          }));
    } finally {
      scopes.storeBack();
    }
  }
}
