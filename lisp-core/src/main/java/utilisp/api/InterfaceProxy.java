package utilisp.api;

import com.google.common.primitives.Primitives;
import com.google.common.reflect.AbstractInvocationHandler;
import com.google.common.reflect.Reflection;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Array;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Implements a Java interface by Lisp functions that have its methods' names. */
final class InterfaceProxy extends AbstractInvocationHandler {
  private final Predicate<Method> isDefined;
  private final BiFunction<String, Object[], @Nullable Object> call;

  private InterfaceProxy(
      Predicate<Method> isDefined, BiFunction<String, Object[], @Nullable Object> call) {
    this.isDefined = isDefined;
    this.call = call;
  }

  /** Null if a function is missing. */
  static <T> @Nullable T of(
      Class<T> type,
      Predicate<Method> isDefined,
      BiFunction<String, Object[], @Nullable Object> call) {
    boolean complete =
        Arrays.stream(type.getMethods())
            .filter(method -> Modifier.isAbstract(method.getModifiers()) && !isObjects(method))
            .allMatch(isDefined);
    return complete ? Reflection.newProxy(type, new InterfaceProxy(isDefined, call)) : null;
  }

  /** An interface may repeat a method of {@code Object}, as {@code Comparator} does. */
  private static boolean isObjects(Method method) {
    return Arrays.stream(Object.class.getMethods())
        .anyMatch(own ->
            own.getName().equals(method.getName())
                && Arrays.equals(own.getParameterTypes(), method.getParameterTypes()));
  }

  @Override
  protected @Nullable Object handleInvocation(Object proxy, Method method, Object[] arguments)
      throws Throwable {
    if (method.isDefault() && !isDefined.test(method)) {
      return invokeDefault(proxy, method, arguments);
    }
    Object result = call.apply(method.getName(), arguments);
    return method.getReturnType() == void.class ? null : fitted(result, method.getReturnType());
  }

  /** The JDK's own way serves only for an interface that this class could name. */
  private static @Nullable Object invokeDefault(Object proxy, Method method, Object[] arguments)
      throws Throwable {
    Class<?> type = method.getDeclaringClass();
    if (Modifier.isPublic(type.getModifiers())) {
      return InvocationHandler.invokeDefault(proxy, method, arguments);
    }
    InterfaceProxy.class.getModule().addReads(type.getModule());
    return MethodHandles.privateLookupIn(type, MethodHandles.lookup())
        .unreflectSpecial(method, type)
        .asFixedArity()
        .bindTo(proxy)
        .invokeWithArguments(arguments);
  }

  /**
   * A result as the type that the method declares.
   *
   * @throws ArithmeticException for an integer that is out of the type's range
   * @throws ClassCastException for a value of another kind
   */
  private static @Nullable Object fitted(@Nullable Object result, Class<?> wanted) {
    Class<?> type = Primitives.wrap(wanted);
    if (type == Boolean.class) {
      return result != null;
    }
    Object fitted =
        result == null ? ofNil(type) : type.isInstance(result) ? result : ofOther(result, type);
    if (fitted == null ? wanted.isPrimitive() : !type.isInstance(fitted)) {
      String given = result == null ? "nil" : "a " + result.getClass().getSimpleName();
      throw new ClassCastException("the function gave " + given + " for " + wanted.getTypeName());
    }
    return fitted;
  }

  private static @Nullable Object ofNil(Class<?> type) {
    return type.isArray() || Iterable.class.isAssignableFrom(type)
        ? ofElements(List.of(), type)
        : null;
  }

  private static Object ofOther(Object result, Class<?> type) {
    return switch (result) {
      case Number number -> ofNumber(number, type);
      case List<?> elements -> ofElements(elements, type);
      case Object[] elements -> ofElements(Arrays.asList(elements), type);
      case String _, Symbol _ -> ofText(result.toString(), type);
      default -> result;
    };
  }

  private static Object ofNumber(Number number, Class<?> type) {
    if (type == Double.class || type == Float.class) {
      return type == Double.class ? (Object) number.doubleValue() : (Object) number.floatValue();
    } else if (number instanceof Double) {
      return number;
    }
    BigInteger integer =
        number instanceof BigInteger large ? large : BigInteger.valueOf(number.longValue());
    if (type == Long.class) {
      return integer.longValueExact();
    } else if (type == Integer.class) {
      return integer.intValueExact();
    } else if (type == Short.class) {
      return integer.shortValueExact();
    } else if (type == Byte.class) {
      return integer.byteValueExact();
    } else if (type == Character.class
        && integer.signum() >= 0
        && integer.bitLength() <= Character.SIZE) {
      return (char) integer.intValue();
    }
    return integer;
  }

  private static Object ofText(String text, Class<?> type) {
    if (type == Character.class && text.length() == 1) {
      return text.charAt(0);
    }
    return type == byte[].class ? text.getBytes(StandardCharsets.UTF_8) : text;
  }

  private static Object ofElements(List<?> elements, Class<?> type) {
    if (!type.isArray()) {
      return type == Set.class ? new LinkedHashSet<>(elements) : new ArrayList<>(elements);
    }
    Object array = Array.newInstance(type.getComponentType(), elements.size());
    for (int i = 0; i < elements.size(); i++) {
      Array.set(array, i, fitted(elements.get(i), type.getComponentType()));
    }
    return array;
  }
}
