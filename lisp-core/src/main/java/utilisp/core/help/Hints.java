package utilisp.core.help;

import java.util.List;
import org.jspecify.annotations.Nullable;
import utilisp.core.eval.SpecialForm;
import utilisp.core.load.InvisibleCharacters;
import utilisp.core.macro.Macros;
import utilisp.core.vm.BuiltinInfo;
import utilisp.core.vm.Known;
import utilisp.core.vm.Vm;
import utilisp.gc.Heap;
import utilisp.gc.Kind;
import utilisp.gc.Word;

/** Guesses what the author of a mistake meant, above all one who knows Common Lisp or Scheme. */
public final class Hints {
  public static final String ESCAPED_SLASH = "/ is the escape character: write // to divide";
  public static final String LIST_FIRST =
      "mapping functions take the list first, as in (mapcar list fn)";

  private final Vm vm;
  private final Heap heap;

  public Hints(Vm vm) {
    this.vm = vm;
    this.heap = vm.heap;
  }

  /** Advice on an error with these arguments, if there is any. Nothing is allocated. */
  public @Nullable String on(Known handler, int what, int where) {
    String invisible = InvisibleCharacters.inError(vm, what, where);
    if (invisible != null) {
      return invisible;
    }
    return switch (handler) {
      case ERR_UNDEFINED_FUNCTION -> heap.isSymbol(what) ? onUndefined(what) : null;
      case ERR_UNBOUND_VARIABLE ->
          heap.isSymbol(what) ? onVariable(Vocabulary.name(vm, what)) : null;
      case ERR_NUMBER_OF_ARGUMENTS -> vm.errors.detail() == null ? onCount(where) : null;
      case ERR_ARGUMENT_TYPE -> onType(what, where);
      case ERR_FUNCTION -> onCall(what);
      case ERR_RETURN -> "return leaves a prog, and exit leaves a loop or a do";
      default -> null;
    };
  }

  private @Nullable String onUndefined(int symbol) {
    String name = Vocabulary.name(vm, symbol);
    if (SpecialForm.isSpecial(heap.definition(symbol))) {
      return name + " is a special form, which is not a function and has no definition to get";
    }
    return name.startsWith(" ") ? ESCAPED_SLASH : onFunction(name);
  }

  public @Nullable String onFunction(String name) {
    String foreign = foreignOperator(name);
    return foreign != null ? foreign : Spelling.suggestion(name, new Vocabulary(vm).functions());
  }

  public @Nullable String onVariable(String name) {
    String foreign = foreignAtom(name);
    if (foreign != null) {
      return foreign;
    }
    Vocabulary vocabulary = new Vocabulary(vm);
    if (vocabulary.isDefined(name)) {
      return name + " names a function: call it as (" + name + " ...), or pass it as '" + name;
    }
    return Spelling.suggestion(name, vocabulary.variables());
  }

  private @Nullable String onCount(int where) {
    int name = vm.codes.publicName(where);
    String usage = heap.isSymbol(name) ? Vocabulary.usage(vm, name) : null;
    if (usage != null && usage.contains(" . ") && !Macros.isMacro(vm, heap.definition(name))) {
      return "a function has no rest parameter: take a list, or make it a macro";
    }
    if (usage != null && usage.contains(" &")) {
      return "there is no &optional or &rest: an optional parameter is written (name default)";
    }
    return usage == null ? null : "the call is " + usage;
  }

  private @Nullable String onType(int what, int where) {
    String function = heap.is(Kind.CODE, where) ? Vocabulary.name(vm, vm.codes.name(where)) : "";
    if (what == Word.NIL && function.matches("c[ad]+r")) {
      return "nil has no car or cdr in UtiLisp; test for it first";
    }
    String generic = genericArithmetic(function);
    if (generic != null && (heap.is(Kind.FLONUM, what) || heap.is(Kind.BIGNUM, what))) {
      return function + " takes only fixnums; " + generic + " takes any number";
    }
    return vm.errors.detail() == null && takesSeveral(where) ? onCount(where) : null;
  }

  /** Whether this is a built-in, still under its name, whose arguments could have been mixed up. */
  private boolean takesSeveral(int where) {
    int name = heap.is(Kind.CODE, where) ? vm.codes.name(where) : Word.NIL;
    BuiltinInfo builtin = Vocabulary.builtin(vm, heap.definition(name));
    return builtin != null && builtin.usage().contains(" ");
  }

  private @Nullable String onCall(int what) {
    if (heap.isCons(what) && heap.car(what) == vm.symbol(Known.MACRO)) {
      return "a macro cannot be passed as a function, and must be defined before a caller is"
          + " compiled";
    }
    if (heap.is(Kind.CODE, what)) {
      return null;
    }
    if (heap.isSymbol(what)) {
      return "a symbol is no definition: give a function another name by (putd 'new (getd 'old))";
    }
    if (heap.isCons(what) && isOperator(heap.car(what))) {
      return "the head of a form is not evaluated: use funcall, or drop a pair of parentheses";
    }
    return heap.isCons(what) ? LIST_FIRST : "a list that is data needs a quote, as in '(1 2 3)";
  }

  private boolean isOperator(int x) {
    return heap.isSymbol(x) && heap.definition(x) != Word.UNBOUND;
  }

  public static @Nullable String genericArithmetic(String function) {
    return switch (function) {
      case "+" -> "plus";
      case "-" -> "difference";
      case "*" -> "times";
      case "/" -> "quotient";
      case "\\" -> "remainder";
      case "1+" -> "add1";
      case "1-" -> "sub1";
      case "<" -> "lessp";
      case ">" -> "greaterp";
      case ">=" -> "(not (lessp x y))";
      case "<=" -> "(not (greaterp x y))";
      case "=" -> "equal";
      default -> null;
    };
  }

  public static @Nullable String foreignOperator(String name) {
    if (List.of("if", "when", "unless", "case", "dolist", "dotimes", "defstruct").contains(name)) {
      return "UtiLisp has no " + name + "; (require 'common) adds it";
    }
    if (name.equals("lambda")) {
      return "a lambda expression needs a quote: '(lambda ...) or #'(lambda ...)";
    }
    if (name.equals("let*")) {
      return "UtiLisp spells it lets; (require 'common) adds let*";
    }
    String ours = counterpart(name);
    return ours == null ? null : "UtiLisp has no " + name + "; use " + ours;
  }

  private static @Nullable String counterpart(String name) {
    return switch (name) {
      case "define" -> "defun for a function, and setq for a variable";
      case "defvar", "defparameter", "set!" -> "setq";
      case "defconstant" -> "defconst";
      case "define-syntax", "define-macro" -> "defmacro";
      case "flet", "labels", "letrec" -> "defun: there are no local functions";
      case "begin" -> "progn";
      case "while" -> "loop or do, and leave it with exit";
      case "block", "return-from", "call-with-current-continuation" -> "catch and throw";
      case "display", "write-string", "write-line" -> "princ";
      case "write" -> "prin1";
      case "newline", "fresh-line" -> "terpri";
      case "load" -> "exfile";
      case "read-line" -> "readline";
      case "macroexpand", "macroexpand-1" -> "macro-expand";
      case "null?", "endp" -> "null";
      case "pair?" -> "consp";
      case "eq?", "eqv?", "eql" -> "eq";
      case "equal?", "equalp", "string=", "string=?" -> "equal";
      case "zero?" -> "zerop";
      case "number?" -> "numberp";
      case "symbol?" -> "symbolp";
      case "string?" -> "stringp";
      case "set-car!" -> "rplaca";
      case "set-cdr!" -> "rplacd";
      case "rest" -> "cdr";
      case "list-ref", "elt" -> "nth, as in (nth n list)";
      case "for-each" -> "mapc, as in (mapc list fn)";
      case "remove-if-not", "remove-if" -> "filter, as in (filter list fn)";
      case "remove" -> "remq";
      case "delete" -> "delq";
      case "copy-tree", "copy-list" -> "copy";
      case "incf" -> "incr, as in (incr var 1)";
      case "decf" -> "decr, as in (decr var 1)";
      case "mod", "rem", "modulo" -> "remainder";
      case "make-array", "make-vector" -> "vector";
      case "aref", "svref", "vector-ref" -> "vref";
      case "vector-set!" -> "vset";
      case "concatenate" -> "string-append or append";
      case "symbol-name" -> "pname";
      case "symbol-function" -> "getd";
      case "fboundp" -> "definedp";
      case "make-hash-table" -> "make-table";
      case "gethash" -> "table-get and table-put";
      case "handler-case", "ignore-errors" -> "catch, and bind err:argument-type or its kin";
      case "error" -> "(funcall err:argument-type value 'where)";
      default -> null;
    };
  }

  public static @Nullable String foreignAtom(String name) {
    if (List.of("#t", "true", "else", "otherwise").contains(name)) {
      return "UtiLisp writes t";
    }
    if (name.equals("#f") || name.equals("false")) {
      return "UtiLisp writes nil";
    }
    if (name.startsWith(":")) {
      return "there are no keywords: quote the symbol, as in '" + name;
    }
    if (name.matches("[-+]?\\d+(\\.\\d*)?[eE][-+]?\\d+")) {
      return "the exponent mark is ^, as in " + name.replaceAll("[eE]", "^");
    }
    return name.matches("[-+]?\\.\\d+") ? "a flonum needs a digit before its point" : null;
  }
}
