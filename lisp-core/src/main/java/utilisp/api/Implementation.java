package utilisp.api;

import com.google.common.primitives.Primitives;
import com.google.common.reflect.AbstractInvocationHandler;
import com.google.common.reflect.Reflection;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Implements a Java interface by Lisp functions that have its methods' names. */
final class Implementation extends AbstractInvocationHandler {
  private final Predicate<String> isDefined;
  private final BiFunction<String, Object[], @Nullable Object> call;

  private Implementation(
      Predicate<String> isDefined, BiFunction<String, Object[], @Nullable Object> call) {
    this.isDefined = isDefined;
    this.call = call;
  }

  /** Null if a function is missing. */
  static <T> @Nullable T of(
      Class<T> type,
      Predicate<String> isDefined,
      BiFunction<String, Object[], @Nullable Object> call) {
    boolean complete =
        Arrays.stream(type.getMethods())
            .filter(method -> Modifier.isAbstract(method.getModifiers()) && !isObjects(method))
            .allMatch(method -> isDefined.test(method.getName()));
    return complete ? Reflection.newProxy(type, new Implementation(isDefined, call)) : null;
  }

  /** An interface may repeat these, as {@code Comparator} does. */
  private static boolean isObjects(Method method) {
    return List.of("equals", "hashCode", "toString").contains(method.getName());
  }

  @Override
  protected @Nullable Object handleInvocation(Object proxy, Method method, Object[] arguments)
      throws Throwable {
    if (method.isDefault() && !isDefined.test(method.getName())) {
      return InvocationHandler.invokeDefault(proxy, method, arguments);
    }
    return fitted(call.apply(method.getName(), arguments), Primitives.wrap(method.getReturnType()));
  }

  /** The proxy itself refuses a result that still does not fit. */
  private static @Nullable Object fitted(@Nullable Object result, Class<?> type) {
    if (type == Boolean.class) {
      return result != null;
    } else if (type == List.class && result == null) {
      return List.of();
    } else if (type == Integer.class && result instanceof Long integer) {
      return Math.toIntExact(integer);
    } else if (type == BigInteger.class && result instanceof Long integer) {
      return BigInteger.valueOf(integer);
    } else if (type == Double.class && result instanceof Number number) {
      return number.doubleValue();
    }
    return result;
  }
}
