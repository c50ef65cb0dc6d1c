package utilisp.core.compile;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/**
 * A seeded random program. It always ends: a function calls only earlier ones, loops count on
 * variables that nothing else assigns, and random jumps go forward. It is mostly well typed, so
 * that it gets somewhere before an error.
 */
final class RandomProgram {
  static final int FUNCTIONS = 6;

  private static final List<String> NUMBERS = List.of("i", "j", "k");
  private static final List<String> LISTS = List.of("x", "y", "z");
  private static final String PRELUDE =
      """
      (setq printlevel 5 printlength 8 i 1 j 2 k 3 x '(1) y '(2 3) z nil v (vector 4 0) mode 1)
      (defmacro pick (test yes no) `(cond (,test ,yes) (t ,no)))
      (defmacro twice (form) `(progn ,form ,form))
      (defmacro fresh (n) (list 'quote (list n n)))
      (macro noisy (forms) (princ "!") (car forms))
      (macro moody (forms) (list '+ mode (car forms)))
      (defmacro both (a b) (let ((g (gensym))) `(let ((,g ,a)) (+ ,b ,g))))
      (defmacro escape (test form)
        (let ((tag (gensym "t"))) `(catch ',tag (and ,test (throw ',tag 1)) ,form)))
      (defmacro scaled (form) `(* ,form ,(get 'v 'scale)))
      (defmacro coded (form) `(+ ,form ,(sref pattern 1)))
      (defmacro fibm (n) `(cond ((< ,n 2) ,n) (t (+ (fibm (- ,n 1)) (fibm (- ,n 2))))))
      (defmacro doubled (n form) (cond ((= n 0) form) (t `(doubled ,(1- n) (+ ,form ,form)))))
      (defmacro big (n) (length (do ((i 0 (1+ i)) (l '(0) (append l l))) ((= i n) l))))
      (putprop 'v 2 'scale)
      (setq pattern (string-append "//c") base (object 'plus 'method 'size 1))
      (setq o (make-object base))
      (putd 'show `(lambda (n) (format ,pattern (string n)) 1))
      (defun method (self n) (+ n (object-get self 'size)))
      (defun poke (tree)
        (map tree '(lambda (cell)
                     (cond ((consp (car cell)) (poke (car cell)))
                           ((memq (car cell) '(40 41 42)) (rplaca cell (1+ (car cell))))))))
      (defun grow (tree)
        (mapc tree '(lambda (part) (and (consp part) (grow part))))
        (and (memq (car tree) '(+ progn and list logxor)) (< (length tree) 5) (nconc tree (list 2))))
      (defun helper (n) (1+ n))
      (defun down (n sum) (cond ((< n 1) sum) (t (down (1- n) (+ sum n)))))
      (defun wide (a b c d e (f 6) (g (+ f a))) (+ a b c d e f g))
      (defun trap (what where) (look what) (throw 'trap 0))
      (mapc '(err:argument-type err:index err:zero-division err:unbound-variable err:catch err:go
              err:return err:function err:number-of-arguments err:undefined-function)
            '(lambda (handler) (set handler 'trap)))
      """;

  private final Random random;

  /** Whether it keeps to what means the same after {@code compile}. */
  private final boolean lexical;

  private final List<String> scope = new ArrayList<>();
  private final List<String> exits = new ArrayList<>();
  private int function;
  private boolean effects;
  private int names;

  RandomProgram(long seed, boolean lexical) {
    this.random = new Random(seed);
    this.lexical = lexical;
  }

  String definitions() {
    StringBuilder text = new StringBuilder(PRELUDE);
    text.append(
        lexical
            ? "(declare (k z v o base) special) (defun look (what) (print (list what k z)))\n"
            : "(defun look (what) (print (list what i j k x y (backtrace 4))) (setq j 7))\n");
    for (function = 0; function < FUNCTIONS; function++) {
      effects = random.nextInt(FUNCTIONS) < function;
      String number = any(NUMBERS);
      String list = any(LISTS);
      String second = chance(3) ? "(" + list + " (list " + number + "))" : list;
      String body = binding(() -> number(4), number, list);
      text.append("(defun f%d (%s %s) %s)\n".formatted(function, number, second, body));
    }
    return text.toString();
  }

  /** Calls of every function, with changes to the program between them. */
  String calls() {
    StringBuilder text = new StringBuilder();
    for (int round = 0; round < 4; round++) {
      for (int f = 0; f < FUNCTIONS; f++) {
        text.append("(print (catch 'trap (catch 'a (f%d %d '(%d 0 2)))))\n".formatted(f, round, f));
      }
      if (!lexical && round == 1) {
        text.append(
            chance(2)
                ? "(rplaca (caddr (getd 'helper)) '1-)\n"
                : "(rplacd (cdr (getd 'f0)) '((length y)))\n");
      }
    }
    return text
        + "(print (list i j k x y z (vref v 0) (vref v 3) (plist 'v)"
        + (lexical ? "))" : " (gensym)))");
  }

  private String number(int depth) {
    if (depth <= 0) {
      return chance(60)
          ? list(0)
          : chance(3) ? "" + (chance(4) ? 40 : random.nextInt(9) - 2) : variable(NUMBERS, "4");
    }
    int d = depth - 1;
    return switch (random.nextInt(30)) {
      case 0, 1 ->
          form(any(List.of("+", "-", "*", "logxor", "logand", "max")), number(d), number(d));
      case 2 -> form(any(List.of("1+", "1-", "add1", "sub1", "-", "helper")), number(d));
      case 3 -> form("remainder", form("times", number(d), "99999999", number(0)), "1000");
      case 4 ->
          form(any(List.of("plus", "difference", "quotient", "\\", "//")), number(d), number(0));
      case 5 ->
          form("cond", form(test(d), number(d)), form(test(0), number(0)), form("t", number(d)));
      case 6 -> form("pick", test(d), number(d), number(d));
      case 7 -> form("length", list(d));
      case 8, 9 -> call(d);
      case 10 -> let(d);
      case 11 -> form("progn", statement(d), statement(d), number(d));
      case 12 -> prog(d);
      case 13 -> loop(d);
      case 14 -> form("catch", any(List.of("'a", "'b", "'trap")), statement(d), number(d));
      case 15 -> form("unwind-protect", number(d), statement(d));
      case 16 ->
          form("selectq", number(d), form("0", number(d)), form("(1 2)", number(0)), "(t 5)");
      case 17 -> match(d);
      case 18 -> form("wide", number(d), "1 2 3", number(0), chance(2) ? number(d) : "");
      case 19 -> form("prog1", number(d), statement(d));
      case 20 ->
          form("down", form("logand", number(d), "7"), form("vref v", form("logand 3", number(0))));
      case 21 -> form("fix", real(d));
      case 22 -> form("remainder", wide(d), "1009");
      case 23, 24 -> functionValue(d);
      case 25, 26 -> !lexical && chance(30) ? hooked() : macroCall(d);
      case 27 -> form("prog ()", abandonedExit(d), "(return 0)");
      default -> effects && !lexical ? dynamic(d) : form("car", list(d));
    };
  }

  /** A flonum, which is now and then held in a variable while something else goes on. */
  private String real(int depth) {
    int d = depth - 1;
    return switch (depth <= 0 ? 0 : random.nextInt(7)) {
      case 0 -> chance(2) ? "1.5" : form("float", number(0));
      case 1, 2 -> form(any(List.of("+$", "-$", "*$", "//$", "plus", "times")), real(d), real(d));
      case 3 -> form("sqrt", form("abs", real(d)));
      case 4 ->
          form(
              "cond",
              form(form(any(List.of("<$", ">=$", "lessp")), real(d), real(0)), real(d)),
              "(t 0.5)");
      default -> held(real(d), "(+$ u 0.25)", d);
    };
  }

  /** An integer that may be too large for a fixnum, or for 64 bits. */
  private String wide(int depth) {
    int d = depth - 1;
    return switch (depth <= 0 ? 0 : random.nextInt(6)) {
      case 0 ->
          chance(2) ? number(0) : any(List.of("4294967296", "-134217728", "9223372036854775807"));
      case 1, 2 -> form(any(List.of("plus", "difference", "times", "quotient")), wide(d), wide(d));
      case 3 -> form(any(List.of("minus", "abs", "add1")), wide(d));
      default -> held(wide(d), "(times u 65537)", d);
    };
  }

  private String held(String value, String step, int d) {
    return "(let ((u %s)) (setq u %s) %s (let ((w u)) (cond ((eq w (car (list u))) u) (t 'copied))))"
        .formatted(value, step, statement(d));
  }

  private String functionValue(int d) {
    String callee = function == 0 ? "wide" : "f" + random.nextInt(function);
    return switch (random.nextInt(6)) {
      case 0 -> form("funcall", form("car '(" + callee + ")"), number(d), list(d));
      case 1 -> form("apply", any(List.of("'plus", "'list", "'down")), list(d));
      case 2 -> form("send", any(List.of("o", "base")), "'plus", number(d));
      case 3 ->
          form("length", form(any(List.of("filter", "mapcar")), list(d), "(car '(helper oddp))"));
      case 4 -> form("length", form("mem '<", number(0), list(d)));
      default -> form("car", form("sort", form("cons 1", list(d)), "#'(lambda (a b) (< b a))"));
    };
  }

  private String macroCall(int d) {
    return switch (random.nextInt(lexical ? 2 : 6)) {
      case 0 -> form("both", number(d), number(d));
      case 1 -> form("escape", test(d), number(d));
      case 2 -> form(any(List.of("scaled", "coded")), number(d));
      case 3 -> form("fibm", form("logand 3", number(0)));
      case 4 ->
          // Not pick, which may be redefined to take the other branch.
          form(
              "cond",
              form("(eq i 'never)", any(List.of("(doubled 30 i)", "(big 40)"))),
              form("t", number(d)));
      default -> form("+", form("moody", number(0)), "(show 97)");
    };
  }

  /** A cleanup begins an exit to the target of the pending one, and abandons it. */
  private String abandonedExit(int d) {
    return "(unwind-protect (return %s) (catch 'c (unwind-protect (return %s) (and %s (throw 'c 0)))))"
        .formatted(number(d), number(0), test(0));
  }

  /** Ends only by a hook, which must see the bindings and the catch around the loop. */
  private String hooked() {
    return """
    (catch 'hook (let ((k %s) (gc-hook '(lambda (bytes) (throw 'hook k))))
                   (do ((turn 0 (1+ turn))) ((= turn 2000) 'unhooked) (vector 4000))))\
    """
        .formatted(number(0));
  }

  private String dynamic(int d) {
    return switch (random.nextInt(6)) {
      case 0 -> form("eval", "'" + number(d));
      case 1 -> form("noisy", number(d));
      case 2 -> form("let ((mode " + number(0) + "))", form("moody", number(d)));
      case 3 -> form("car (rplaca (fresh 1) (1+ (cadr (fresh 2))))");
      case 4 -> form("apply '+", list(d));
      default -> form("funcall 'helper", number(d));
    };
  }

  private String list(int depth) {
    if (depth <= 0) {
      return chance(4) ? "'(3 1 4)" : variable(LISTS, "nil");
    }
    int d = depth - 1;
    return switch (random.nextInt(8)) {
      case 0 -> form("cons", number(d), list(d));
      case 1 -> form("list", number(d), number(d), number(0));
      case 2 -> form("and", test(d), list(d));
      case 3 -> form("or", list(d), list(d));
      case 4 -> mapping(any(List.of("mapcar", "mapc")), d, () -> number(d));
      case 5 -> mapping("mapcan", d, () -> form("and", test(d), form("list", number(0))));
      case 6 -> mapping("some", d, () -> test(d));
      default -> form(any(List.of("mapcar", "mapc")), list(d), "#'helper");
    };
  }

  private String mapping(String mapper, int d, Supplier<String> body) {
    String list = list(d);
    String variable = any(NUMBERS);
    return form(mapper, list, "#'" + form("lambda", form(variable), binding(body, variable)));
  }

  private String test(int depth) {
    int d = Math.max(0, depth - 1);
    return switch (random.nextInt(depth <= 0 ? 3 : 7)) {
      case 0 -> form(any(List.of("<", ">=", "=", "lessp", "greaterp", "eq")), number(d), number(0));
      case 1 -> form(any(List.of("zerop", "oddp", "0<", "minusp", "fixp")), number(d));
      case 2 -> form(any(List.of("atom", "null", "consp")), list(d));
      case 3 -> form("not", test(d));
      case 4 -> form(any(List.of("and", "or")), test(d), test(d));
      case 5 -> form("memq", number(0), list(d));
      default -> mapping("every", d, () -> test(d));
    };
  }

  private String statement(int depth) {
    int d = Math.max(0, depth - 1);
    return switch (random.nextInt(effects ? 15 : 5)) {
      case 0 -> form("setq", variable(NUMBERS, "k"), number(d), variable(LISTS, "z"), list(0));
      case 1 -> form("push", number(d), variable(LISTS, "z"));
      case 2, 3 -> form("and", test(d), exit(d));
      case 4 -> form("and", variable(LISTS, "z"), form("pop", variable(LISTS, "z")));
      case 5 -> form("princ", number(d));
      case 6 -> form("vset v", form("logand 3", number(0)), number(d));
      case 7 -> form("twice", form("incr", variable(NUMBERS, "k"), "1"));
      case 8 -> form("putprop 'v", list(d), "'p");
      case 9 -> lexical ? "(gc)" : form("set", "'" + any(NUMBERS), number(d));
      case 10 ->
          form("object-set", any(List.of("o", "base")), "'size", form("logand 7", number(d)));
      case 11, 12 ->
          lexical
              ? "nil"
              : form(
                  any(List.of("poke", "poke", "grow")),
                  "(getd 'f" + random.nextInt(function + 1) + ")");
      default -> lexical ? "nil" : redefinition();
    };
  }

  private String redefinition() {
    int n = random.nextInt(5);
    return switch (random.nextInt(9)) {
      case 0 -> "(defun helper (n) (+ n " + n + "))";
      case 1 -> "(defmacro helper (n) `(* ,n " + n + "))";
      case 2 -> "(defun add1 (n) (+ n " + n + "))";
      case 3 -> "(defmacro pick (test yes no) `(cond (,test ,no) (t ,yes)))";
      case 4 -> "(putprop 'v " + n + " 'scale)";
      case 5 -> "(sset pattern 1 " + any(List.of("\"s\"", "\"c\"")) + ")";
      case 6 -> "(setq mode " + n + ")";
      case 7 -> "(defun method (self n) (princ n) " + n + ")";
      default -> "(look (list (length (oldvalue)) (assq 'i (oldvalue)) (assq 'x (oldvalue))))";
    };
  }

  private String exit(int d) {
    List<String> possible = new ArrayList<>(exits);
    possible.add(chance(4) ? "throw 'b" : "throw 'a");
    if (!lexical && chance(4)) {
      possible.addAll(List.of("return", "exit", "go end"));
    }
    String exit = any(possible);
    return exit.startsWith("go") ? form(exit) : form(exit, number(d));
  }

  private String call(int d) {
    return function == 0 ? number(d) : form("f" + random.nextInt(function), number(d), list(d));
  }

  private String let(int d) {
    String number = any(NUMBERS);
    String list = any(LISTS);
    String inits = form(form(number, number(d)), form(list, list(d)));
    return form(any(List.of("let", "lets")), inits, binding(() -> number(d), number, list));
  }

  private String match(int d) {
    return form(
        "match",
        list(d),
        form("nil", number(0)),
        form("(i 2)", binding(() -> number(d), "i")),
        form("(k t . y)", binding(() -> number(d), "k", "y")),
        form("t", number(0)));
  }

  private String prog(int d) {
    String count = "n" + names++;
    String variable = any(NUMBERS);
    String locals = form(form(count, "2"), form(variable, number(0)));
    Supplier<String> items =
        () ->
            "again %s (and (> (setq %s (1- %s)) 0) (go again)) %s end %s"
                .formatted(
                    exiting(() -> statement(d), "return", "go end"),
                    count,
                    count,
                    exiting(() -> statement(d), "return", "go end"),
                    "(return " + variable + ")");
    return form("prog", locals, binding(items, variable));
  }

  private String loop(int d) {
    String count = "n" + names++;
    String sum = any(NUMBERS);
    Supplier<String> inside =
        () -> "(+ %s %s))) ((= %s 3) %s) %s".formatted(sum, number(d), count, sum, statement(d));
    return "(do ((%s 0 (1+ %s)) (%s 0 %s)"
        .formatted(count, count, sum, binding(() -> exiting(inside, "exit"), sum));
  }

  private String binding(Supplier<String> body, String... variables) {
    return within(scope, body, variables);
  }

  private String exiting(Supplier<String> body, String... ways) {
    return within(exits, body, ways);
  }

  private static String within(List<String> stack, Supplier<String> body, String... more) {
    stack.addAll(List.of(more));
    String text = body.get();
    stack.subList(stack.size() - more.length, stack.size()).clear();
    return text;
  }

  /** A variable in scope; now and then, where that is allowed, a free one. */
  private String variable(List<String> kind, String otherwise) {
    List<String> bound = scope.stream().filter(kind::contains).toList();
    if (chance(12)) {
      return lexical ? kind.getLast() : any(kind);
    }
    return bound.isEmpty() ? otherwise : any(bound);
  }

  private boolean chance(int oneIn) {
    return random.nextInt(oneIn) == 0;
  }

  private String any(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static String form(String... parts) {
    return "(" + String.join(" ", parts) + ")";
  }
}
