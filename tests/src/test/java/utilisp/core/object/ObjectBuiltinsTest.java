package utilisp.core.object;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import utilisp.core.TestLisp;
import utilisp.gc.CollectorKind;
import utilisp.gc.TestScope;

class ObjectBuiltinsTest {
  static List<CollectorKind> collectors() {
    return TestScope.isFullCross()
        ? TestScope.spread(0)
        : List.of(CollectorKind.MORRIS, CollectorKind.FUSUMA);
  }

  @ParameterizedTest
  @MethodSource("collectors")
  void propertiesPrototypesAndMethodsWorkUnderStress(CollectorKind kind) {
    try (TestLisp lisp = TestLisp.stressed(kind)) {
      lisp.eval(
          """
          (setq parent (object 'a 0 'pair '(lambda (self x) (cons (object-get self 'a) x)) 'a 1))
          (setq o (make-object parent))\
          """);
      assertEquals("(a pair)", lisp.eval("(object-keys parent)"));
      assertEquals("(1 nil nil)", lisp.eval(reads("a")));
      assertEquals("(nil nil nil)", lisp.eval(reads("missing")));
      assertEquals("(2)", lisp.eval("(object-set o 'a (list 2))"));
      assertEquals("((2) 3)", lisp.eval("(send o 'pair (list 3))"));
      assertEquals("((2) t t)", lisp.eval(reads("a")));
      assertEquals("(1 nil nil)", lisp.eval(reads("a")));
      lisp.eval("(object-set o 'a nil) (setl (object-get o nil) (list 4))");
      assertEquals("(nil t t)", lisp.eval(reads("a")));
      assertEquals("((4) t t)", lisp.eval(reads("nil")));
      assertEquals("t", lisp.eval("(eq (object-prototype o) parent)"));
      assertEquals("(t nil nil)", lisp.eval("(mapcar (list o nil 1) 'objectp)"));
    }
  }

  @ParameterizedTest
  @MethodSource("collectors")
  void keysKeepTheirOrderWhenAnObjectOutgrowsItsMap(CollectorKind kind) {
    try (TestLisp lisp = TestLisp.stressed(kind, 3)) {
      lisp.eval(
          """
          (setq o (make-object) keys nil arguments nil)
          (do ((i 0 (1+ i))) ((= i 40))
            (setq keys (cons (gensym) keys))
            (setq arguments (list* (list i) (car keys) arguments))
            (object-set o (car keys) (list i)))
          (setq twin (apply 'object (reverse arguments)))\
          """);
      assertEquals("t", lisp.eval("(equal (object-keys o) (reverse keys))"));
      assertEquals("t", lisp.eval("(= (object-shape o) (object-shape twin))"));
      assertEquals("(39)", lisp.eval("(object-get twin (car keys))"));
      lisp.eval("(object-delete o (nth 20 keys)) (object-set o (nth 20 keys) 'last)");
      assertEquals("last", lisp.eval("(object-get o (car (last (object-keys o))))"));
      assertEquals("nil", lisp.eval("(= (object-shape o) (object-shape twin))"));
    }
  }

  @Test
  void aShapeIsTheSameThoughItsMapDiedInBetween() {
    try (TestLisp lisp = TestLisp.plain()) {
      lisp.eval("(setq shape (object-shape (object 'x 1 'y 2))) (gc)");
      assertEquals("t", lisp.eval("(= shape (object-shape (object 'x 3 'y 4)))"));
      assertEquals("nil", lisp.eval("(= shape (object-shape (object 'y 3 'x 4)))"));
    }
  }

  @Test
  void mistakesNameTheValue() {
    try (TestLisp lisp = TestLisp.stressed()) {
      assertEquals("error err:argument-type 1", lisp.eval("(make-object 1)"));
      assertEquals("error err:argument-type \"a\"", lisp.eval("(object 'b 1 \"a\" 2)"));
      assertEquals("error err:number-of-arguments nil", lisp.eval("(object 'a)"));
      assertEquals("error err:argument-type nil", lisp.eval("(object-get nil 'a)"));
      assertEquals("error err:argument-type 2", lisp.eval("(object-set (object) 2 3)"));
      assertEquals("error err:undefined-function area", lisp.eval("(send (object) 'area)"));
      assertEquals("error err:function 5", lisp.eval("(send (object 'area 5) 'area)"));
    }
  }

  /** The value, whether it is an own property, and the result of deleting it. */
  private static String reads(String key) {
    return "(list (object-get o 'K) (object-has o 'K) (object-delete o 'K))".replace("K", key);
  }
}
