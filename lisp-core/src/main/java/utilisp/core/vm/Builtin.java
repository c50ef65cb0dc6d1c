package utilisp.core.vm;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Declares a predefined function or macro. This is all that adding one takes: the dispatch table,
 * the arity check, completion, {@code help} and the reference page are made from it.
 *
 * <p>The method is public and static, in a public class with a {@link Chapter}. It takes the {@link
 * Vm} and then either an {@link Args} or one {@code int} for each word of {@link #args}; an
 * optional argument that was left out is {@code Word.ABSENT}. An {@code int} argument is stale
 * after the first allocation. The method returns a word, or a {@code boolean} for a predicate.
 */
@Retention(RetentionPolicy.SOURCE)
@Target(ElementType.METHOD)
public @interface Builtin {
  String name();

  /** Further names; each gets a code piece of its own. */
  String[] aliases() default {};

  /** The usage, which gives the arity: {@code "str [start [end]]"}, {@code "fn arg..."}. */
  String args() default "";

  /** One line. */
  String help();

  /** A macro's method is its expander: it takes one {@code int}, the list of argument forms. */
  boolean macro() default false;

  /**
   * Whether programs cannot see the name: no symbol is defined or interned for it, and help leaves
   * it out. A macro puts the code piece at the head of a form, by {@link Codes#builtinNamed}.
   * Images refer to it by the name, which must therefore stay.
   */
  boolean hidden() default false;

  /**
   * Whether a call can be made early and its result used again. The result may depend only on the
   * arguments' identities, their conses, and numbers; so not on what a string, a vector or a symbol
   * holds. The method stores into nothing that existed before, and calls Lisp only to signal an
   * error. Hot code expands a macro just once if its expander is, or calls only, pure built-ins.
   */
  boolean pure() default false;

  /**
   * Whether the method looks at no variable, stores into nothing that existed before, and calls
   * Lisp only to signal an error, so that a call that fails can be made again. Hot code keeps its
   * variables in registers across such a call. {@link #pure} implies it.
   */
  boolean readsOnly() default false;
}
