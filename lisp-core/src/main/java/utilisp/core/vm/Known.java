package utilisp.core.vm;

import utilisp.gc.Word;

/**
 * The symbols that Java code names, read with {@link Vm#symbol}. Those with a line of help are the
 * predefined variables.
 */
public enum Known {
  QUOTE("quote"),
  FUNCTION("function"),
  LAMBDA("lambda"),
  MACRO("macro"),
  COND("cond"),
  PROGN("progn"),
  SETQ("setq"),
  LET("let"),
  LETS("lets"),
  LOOP("loop"),
  CATCH("catch"),
  UNWIND_PROTECT("unwind-protect"),
  EXIT("exit"),
  AND("and"),
  OR("or"),
  MATCH("match"),
  ADD("+"),
  SUBTRACT("-"),
  DEFMACRO("defmacro"),
  EQ("eq"),
  MAKE_UNDEFINED("make-undefined"),
  PUTD("putd"),
  GETD("getd"),
  GET("get"),
  PUTPROP("putprop"),
  PLIST("plist"),
  SETPLIST("setplist"),
  RPLACA("rplaca"),
  RPLACD("rplacd"),
  CAR("car"),
  CDR("cdr"),
  CAAR("caar"),
  CADR("cadr"),
  CDAR("cdar"),
  CDDR("cddr"),
  CAAAR("caaar"),
  CAADR("caadr"),
  CADAR("cadar"),
  CADDR("caddr"),
  CDAAR("cdaar"),
  CDADR("cdadr"),
  CDDAR("cddar"),
  CDDDR("cdddr"),
  FIRST("first"),
  SECOND("second"),
  THIRD("third"),
  FOURTH("fourth"),
  NTH("nth"),
  NTHCDR("nthcdr"),
  VREF("vref"),
  VSET("vset"),
  SREF("sref"),
  SSET("sset"),
  BREF("bref"),
  BSET("bset"),
  DEREF("deref"),
  SETREF("setref"),
  OBJECT_GET("object-get"),
  OBJECT_SET("object-set"),
  TABLE_GET("table-get"),
  TABLE_PUT("table-put"),
  LIST("list"),
  CONS("cons"),
  APPEND("append"),
  DEFUN("defun"),
  PRIN1("prin1"),
  PRINC("princ"),
  PRIND("prind"),
  TYO("tyo"),
  TAB("tab"),
  TERPRI("terpri"),
  SPECIAL("special"),
  REDEFINE("redefine"),
  CONSTANT("constant"),
  UTILISP("utilisp"),
  ERR_ARGUMENT_TYPE("err:argument-type", Start.ITSELF, "The handler for an unsuitable argument."),
  ERR_NUMBER_OF_ARGUMENTS(
      "err:number-of-arguments", Start.ITSELF, "The handler for a wrong number of arguments."),
  ERR_UNBOUND_VARIABLE(
      "err:unbound-variable", Start.ITSELF, "The handler for a variable without a value."),
  ERR_UNDEFINED_FUNCTION(
      "err:undefined-function", Start.ITSELF, "The handler for a name without a definition."),
  ERR_FUNCTION("err:function", Start.ITSELF, "The handler for an object that cannot be called."),
  ERR_VARIABLE("err:variable", Start.ITSELF, "The handler for an attempt to change nil or t."),
  ERR_GO("err:go", Start.ITSELF, "The handler for a go without its tag."),
  ERR_RETURN("err:return", Start.ITSELF, "The handler for a return or exit with nothing to leave."),
  ERR_CATCH("err:catch", Start.ITSELF, "The handler for a throw without its catch."),
  ERR_INDEX("err:index", Start.ITSELF, "The handler for an index out of range."),
  ERR_ZERO_DIVISION("err:zero-division", Start.ITSELF, "The handler for a division by zero."),
  ERR_FLOATING_OVERFLOW(
      "err:floating-overflow",
      Start.ITSELF,
      "The handler for a flonum that is too large or undefined."),
  ERR_BUFFER_OVERFLOW(
      "err:buffer-overflow",
      Start.ITSELF,
      "The handler for a full buffer; the system never calls it."),
  ERR_READ("err:read", Start.ITSELF, "The handler for bad syntax."),
  ERR_END_OF_FILE("err:end-of-file", Start.ITSELF, "The handler for the end of input."),
  ERR_IO("err:io", Start.ITSELF, "The handler for a stream that is not open for that use."),
  ERR_OPEN_CLOSE(
      "err:open-close", Start.ITSELF, "The handler for a stream that cannot be opened or closed."),
  PRINT_FIXNUM("print:fixnum", Start.ITSELF, "The function that prints a fixnum."),
  PRINT_BIGNUM("print:bignum", Start.ITSELF, "The function that prints a bignum."),
  PRINT_FLONUM("print:flonum", Start.ITSELF, "The function that prints a flonum."),
  PRINT_SYMBOL("print:symbol", Start.ITSELF, "The function that prints a symbol."),
  PRINT_STRING("print:string", Start.ITSELF, "The function that prints a string."),
  PRINT_CONS("print:cons", Start.ITSELF, "The function that prints a cons."),
  PRINT_VECTOR("print:vector", Start.ITSELF, "The function that prints a vector."),
  PRINT_REFERENCE("print:reference", Start.ITSELF, "The function that prints a reference."),
  PRINT_STREAM("print:stream", Start.ITSELF, "The function that prints a stream."),
  PRINT_CODE("print:code", Start.ITSELF, "The function that prints a code piece."),
  BREAK("break", Start.ITSELF, "The function that standard error handlers call."),
  TOPLEVEL("toplevel", Start.ELSEWHERE, "The top-level loop; at first utilisp."),
  ATTENTION_HANDLER(
      "attention-handler",
      Start.ELSEWHERE,
      "The function called on a keyboard interrupt; at first break."),
  LAST_VALUE("?", Word.NIL, "The latest value of the top-level loop."),
  PROMPT("prompt", Start.ELSEWHERE, "The string written before a line is taken from the terminal."),
  TERMINAL_INPUT("terminal-input", Start.ELSEWHERE, "The process's standard input."),
  TERMINAL_OUTPUT("terminal-output", Start.ELSEWHERE, "The process's standard output."),
  STANDARD_INPUT("standard-input", Start.ELSEWHERE, "The default stream for input."),
  STANDARD_OUTPUT("standard-output", Start.ELSEWHERE, "The default stream for output."),
  OPENFILES("openfiles", Word.NIL, "The open streams, newest first."),
  READTABLE("readtable", Start.ELSEWHERE, "The syntax bits of each byte."),
  MACROTABLE("macrotable", Start.ELSEWHERE, "The read macro of each byte."),
  DEFAULT_READTABLE(
      "default-readtable", Start.ELSEWHERE, "The standard readtable, which loading uses."),
  DEFAULT_MACROTABLE(
      "default-macrotable", Start.ELSEWHERE, "The standard macrotable, which loading uses."),
  INTERN("intern", Start.ITSELF, "The function by which the reader turns a name into a symbol."),
  OBVECTOR("obvector", Start.ELSEWHERE, "The symbol table in use."),
  DEFAULT_OBVECTOR("default-obvector", Start.ELSEWHERE, "The standard symbol table."),
  PRINTLEVEL("printlevel", Word.fixnum(4), "Lists at this depth print as ?; 0 for no limit."),
  PRINTLENGTH(
      "printlength", Word.fixnum(10), "Elements from this one on print as ???; 0 for no limit."),
  DIGITS("digits", Word.fixnum(7), "The places with which a flonum prints."),
  USEBQ("usebq", Word.NIL, "Whether prind writes calls of list and cons with backquote."),
  UPPER_CASE("upper-case", Start.ELSEWHERE, "A table for translate that raises ASCII letters."),
  LOWER_CASE("lower-case", Start.ELSEWHERE, "A table for translate that lowers ASCII letters."),
  GC_HOOK("gc-hook", Word.UNBOUND, "If bound, called after each collection with the bytes wanted."),
  EXTENDHEAP_RATIO(
      "extendheap-ratio",
      Word.fixnum(90),
      "The heap doubles at the latest when this percentage of it is live."),
  ARGV("argv", Word.NIL, "The arguments after the script's name."),
  ARGC("argc", Word.fixnum(0), "The length of argv."),
  VERSION("version", Start.ELSEWHERE, "A string that names the implementation."),
  TYPECHECK("typecheck", Word.T, "Has no effect: compiled code always makes its checks."),
  UBVCHECK("ubvcheck", Word.T, "Has no effect: compiled code always makes its checks."),
  INDEXCHECK("indexcheck", Word.T, "Has no effect: compiled code always makes its checks."),
  UDFCHECK("udfcheck", Word.T, "Has no effect: compiled code always makes its checks.");

  /** First values that are not plain words. */
  static final class Start {
    /** The variable holds its own symbol. */
    static final int ITSELF = Word.SIGNAL;

    /** The part of the system that uses the variable gives it its value. */
    static final int ELSEWHERE = Word.UNBOUND;

    private Start() {}
  }

  private final String lispName;
  private final String help;
  final int start;

  Known(String lispName) {
    this(lispName, Word.UNBOUND, "");
  }

  Known(String lispName, int start, String help) {
    this.lispName = lispName;
    this.start = start;
    this.help = help;
  }

  public String lispName() {
    return lispName;
  }

  public boolean isVariable() {
    return !help.isEmpty();
  }

  public String help() {
    return help;
  }
}
