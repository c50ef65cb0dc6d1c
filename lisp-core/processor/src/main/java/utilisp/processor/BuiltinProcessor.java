package utilisp.processor;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.annotation.processing.AbstractProcessor;
import javax.annotation.processing.RoundEnvironment;
import javax.annotation.processing.SupportedAnnotationTypes;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.util.ElementFilter;
import javax.tools.Diagnostic;

/**
 * Checks the {@code @Builtin} declarations and has {@link TableWriter} turn them into code. A table
 * made at build time starts several times faster than reflection or lambdas would.
 */
@SupportedAnnotationTypes(BuiltinProcessor.BUILTIN)
public final class BuiltinProcessor extends AbstractProcessor {
  static final String PACKAGE = "utilisp.core.vm";

  /** Boot's package: the dispatch names every other one, which {@link #PACKAGE} may not. */
  static final String DISPATCH_PACKAGE = "utilisp.core";

  static final String BUILTIN = PACKAGE + ".Builtin";
  private static final String CHAPTER = PACKAGE + ".Chapter";
  private static final String ARGS = PACKAGE + ".Args";

  private final Set<String> names = new HashSet<>();

  @Override
  public SourceVersion getSupportedSourceVersion() {
    return SourceVersion.latestSupported();
  }

  @Override
  public boolean process(Set<? extends TypeElement> annotations, RoundEnvironment round) {
    for (TypeElement annotation : annotations) {
      List<Declaration> all = new ArrayList<>();
      for (var method : ElementFilter.methodsIn(round.getElementsAnnotatedWith(annotation))) {
        declare(method, all);
      }
      all.sort(Comparator.comparing(Declaration::hidden).thenComparing(Declaration::owner));
      TableWriter writer = new TableWriter(all, processingEnv.getElementUtils());
      write(PACKAGE + ".BuiltinTable", writer.table());
      write(DISPATCH_PACKAGE + ".BuiltinDispatch", writer.dispatch());
      write(PACKAGE + ".BuiltinCatalog", writer.catalog());
    }
    return false;
  }

  private void declare(ExecutableElement method, List<Declaration> all) {
    Element owner = Objects.requireNonNull(method.getEnclosingElement());
    Map<String, Object> values = valuesOf(method, BUILTIN);
    Object chapter = valuesOf(owner, CHAPTER).get("value");
    String usage = String.valueOf(values.get("args"));
    boolean macro = Objects.equals(values.get("macro"), true);
    boolean pure = Objects.equals(values.get("pure"), true);
    int min = macro ? 1 : Declaration.minArgs(usage);
    int max = macro ? 1 : Declaration.maxArgs(usage);
    var parameters = method.getParameters();
    boolean takesArgs =
        parameters.size() == 2 && parameters.get(1).asType().toString().equals(ARGS);

    require(method, chapter != null, "its class needs a @Chapter");
    require(method, !String.valueOf(values.get("help")).isBlank(), "it needs a line of help");
    require(
        method,
        method.getModifiers().containsAll(Set.of(Modifier.PUBLIC, Modifier.STATIC))
            && owner.getModifiers().contains(Modifier.PUBLIC),
        "compiled code calls it, so it must be public and static, in a public class");
    require(
        method,
        takesArgs || (max != Declaration.UNLIMITED && parameters.size() == max + 1),
        "it must take a Vm, and then an Args or one int for each word of \"" + usage + "\"");

    List<String> allNames = new ArrayList<>(List.of(String.valueOf(values.get("name"))));
    if (values.get("aliases") instanceof List<?> aliases) {
      aliases.forEach(alias -> allNames.add(((AnnotationValue) alias).getValue().toString()));
    }
    for (String name : allNames) {
      require(method, names.add(name), name + " is declared twice");
      all.add(
          new Declaration(
              name,
              usage,
              String.valueOf(values.get("help")),
              String.valueOf(chapter),
              macro,
              pure,
              pure || Objects.equals(values.get("readsOnly"), true),
              Objects.equals(values.get("hidden"), true),
              owner.toString(),
              method.getSimpleName().toString(),
              takesArgs,
              method.getReturnType().getKind() == TypeKind.BOOLEAN,
              min,
              max));
    }
  }

  private Map<String, Object> valuesOf(Element element, String annotation) {
    Map<String, Object> values = new HashMap<>();
    for (AnnotationMirror mirror : element.getAnnotationMirrors()) {
      if (mirror.getAnnotationType().toString().equals(annotation)) {
        processingEnv
            .getElementUtils()
            .getElementValuesWithDefaults(mirror)
            .forEach((key, value) -> values.put(key.getSimpleName().toString(), value.getValue()));
      }
    }
    return values;
  }

  private void require(Element method, boolean condition, String problem) {
    if (!condition) {
      processingEnv
          .getMessager()
          .printMessage(Diagnostic.Kind.ERROR, "bad built-in: " + problem, method);
    }
  }

  private void write(String className, String source) {
    try (Writer out = processingEnv.getFiler().createSourceFile(className).openWriter()) {
      out.write(source);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
