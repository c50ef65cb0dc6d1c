package utilisp.core.compile;

import java.util.Set;
import utilisp.core.vm.BuiltinInfo;

/**
 * The built-ins that {@code compile} may bind for good: those of the first release. A program that
 * is older than any other built-in may use its name for a function of its own, and define that
 * after it has compiled the callers. So this list never grows.
 */
final class FixedNames {
  private static final Set<String> NAMES =
      Set.of(
          """
          # #$ * *$ + +$ - -$ / /$ 0< 0<$ 0= 0=$ 0> 0>$ 1+ 1+$ 1- 1-$ < <$ <= <=$ <> <>$ = =$ >
          >$ >= >=$ \\ \\$ ^ ^$ abend abs add1 address alloc append appendopen apply apropos
          arccos arcsin arctan argv ass assoc assq atom atomlength autoload backtrace bigp
          boundp break bref bset caaaar caaadr caaar caadar caaddr caadr caar cadaar cadadr
          cadar caddar cadddr caddr cadr call car cd cdaaar cdaadr cdaar cdadar cdaddr cdadr
          cdar cddaar cddadr cddar cdddar cddddr cdddr cddr cdr character charleft check
          check-equal check-error check:judge close codep codesize colleft compile
          compile:names cons consp copy cos cr current-line cursor cutout date-time declare
          decr defconst definedp defmacro defmacro:misfit defnprop defprop deftest deftest:run
          defun delq deref difference do do* dos dumpfile ed edf edl edp edv ephemeron-broken-p
          ephemeron-key ephemeron-value ephemeronp eq equal err:argument-type
          err:buffer-overflow err:catch err:end-of-file err:floating-overflow err:function
          err:go err:index err:io err:number-of-arguments err:open-close err:read err:return
          err:unbound-variable err:undefined-function err:variable err:zero-division eval every
          exfile exit exm exp expt exstr extendheap extendheapK fifth fill-vector filter
          finalize first fix fixfree fixp fixsize float floatp flush format fourth funcall
          funcname gc gc-explain gc-stats gc-step gc-stress gccount gctime gensym get getchar
          getd getenv getpid greaterp grind hash heap-map heap-verify heapfree heapfreeK
          heapsize heapsizeK help hex-image hex-value include-file incr init-stackWM inopen
          inopenp inspect integerp intern intern-soft last left-adjust length lessp linelength
          list list* listp loadfile localtime log log10 logand logor logshift logxor macro
          macro-expand make-character-conversion-table make-ephemeron make-object make-string
          make-table make-unbound make-undefined map mapc mapcan mapcar mapcon maplist mapv
          mapvector max maxarg mem member memq min minarg minus minusp nconc ncons neq not
          nreverse nth nthcdr null number-image number-value numberp object object-delete
          object-get object-has object-keys object-prototype object-set object-shape objectp
          oblist oddp oldvalue otherfree othersize outopen package-load package-load:file plist
          plus plusp pname pop-toplevel pp predefinedp prin1 princ prind print print:bignum
          print:code print:cons print:fixnum print:flonum print:object print:reference
          print:stream print:string print:symbol print:vector profile profile:start
          profile:stop push-toplevel putd putenv putprop quit quotient rand re read
          readbackquote readch readchar readfix readline readmacro readquote readsharp
          readunquote reference referencep referred-index referred-vector remainder remob
          remprop remq require reset-compilation-flags return reverse revert revert:names
          right-adjust rind room rplaca rplacd second send set set-backquote-character
          set-unquote-character setf setl setplist setpname setref seventh sin single-character
          sixth skipline some sort specialp spread sqrt srand sref sset stack-base stack-bottom
          stack-top stack-used stackWM stacksize stream stream-mode streamp string string-amend
          string-amend-and string-amend-or string-amend-xor string-append string-both-trim
          string-change string-equal string-hex-image string-hex-value string-left-trim
          string-length string-lessp string-match string-nreverse string-reverse
          string-right-trim string-search string-search-char string-search-not-char
          string-stream string-stream-index string-stream-limit string-streamp string-trim
          stringp sub1 subst substring symbol symbol-copy symbol-greaterp symbol-lessp symbolp
          symfree symsize tab table-count table-get table-keys table-put table-remove tablep
          tan terpri third throw time times toplevel trace trace-when translate tyi tyipeek tyo
          unbreak untrace use userid utilisp vector vector-length vectorp vref vset weak-car
          weak-cdr weak-cons weak-consp whatis why-alive xcons zerop\
          """
              .replace('\n', ' ')
              .split(" ", -1));

  private FixedNames() {}

  static boolean contains(BuiltinInfo builtin) {
    return NAMES.contains(builtin.name());
  }
}
