package utilisp.core.number;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Random;
import java.util.function.BinaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import utilisp.core.TestLisp;
import utilisp.core.vm.Vm;
import utilisp.gc.Boxes;
import utilisp.gc.RootScope;
import utilisp.gc.TestScope;

/** Our arithmetic on limbs against the JDK's. */
class BignumTest {
  /** Carries, borrows and wrong guesses of a digit need limbs like these. */
  private static final int[] EDGE_LIMBS = {
    0, 1, -1, -2, Integer.MIN_VALUE, Integer.MAX_VALUE, Integer.MIN_VALUE + 1, 1 << 27, 0x8000
  };

  private interface Operation {
    int apply(Vm vm, int a, int b);
  }

  @Test
  void resultsAgreeWithBigInteger() {
    try (TestLisp lisp = TestLisp.plain()) {
      lisp.run(() -> comparePairs(lisp.vm(), TestScope.LONG ? 2_000_000 : 30_000));
    }
  }

  @Test
  void resultsAgreeUnderStress() {
    for (var kind : TestScope.spread(0)) {
      try (TestLisp lisp = TestLisp.stressed(kind)) {
        lisp.run(() -> comparePairs(lisp.vm(), 30));
      }
    }
  }

  @Test
  void aHugeNumeralKeepsTheZerosWhereItIsHalved() {
    try (TestLisp lisp = TestLisp.plain()) {
      assertThat(lisp.eval("(difference -7 (expt 10 160000))"))
          .isEqualTo("-1" + "0".repeat(159_999) + "7");
    }
  }

  private static void comparePairs(Vm vm, int count) {
    Random random = new Random(1);
    for (int i = 0; i < count; i++) {
      BigInteger b = integer(random);
      BigInteger a = integer(random);
      a = random.nextInt(4) == 0 ? a.multiply(b).add(BigInteger.valueOf(i % 3 - 1)) : a;
      assertThat(Numerals.decimal(vm, a)).isEqualTo(a.toString());
      compare(vm, a, b, Generic::plus, BigInteger::add);
      compare(vm, a, b, Generic::difference, BigInteger::subtract);
      compare(vm, a, b, Generic::times, BigInteger::multiply);
      compare(
          vm,
          a,
          b,
          (lisp, x, y) -> Boxes.newInteger(vm.heap, Integer.signum(Numbers.compare(vm, x, y))),
          (x, y) -> BigInteger.valueOf(x.compareTo(y)));
      if (b.signum() != 0) {
        compare(vm, a, b, Generic::quotient, BigInteger::divide);
        compare(vm, a, b, Generic::remainder, BigInteger::remainder);
      }
    }
  }

  private static void compare(
      Vm vm, BigInteger a, BigInteger b, Operation ours, BinaryOperator<BigInteger> reference) {
    try (RootScope scope = vm.openScope()) {
      var first = scope.hold(Boxes.newInteger(vm.heap, a));
      int second = Boxes.newInteger(vm.heap, b);
      BigInteger result = Boxes.integerValue(vm.heap, ours.apply(vm, first.get(), second));
      if (!result.equals(reference.apply(a, b))) {
        assertThat(result).as("of %x and %x", a, b).isEqualTo(reference.apply(a, b));
      }
    }
  }

  private static BigInteger integer(Random random) {
    BigInteger value = BigInteger.ZERO;
    for (int limbs = random.nextInt(random.nextInt(100) == 0 ? 400 : 2 + random.nextInt(14));
        limbs > 0;
        limbs--) {
      int limb =
          random.nextInt(3) == 0 ? random.nextInt() : EDGE_LIMBS[random.nextInt(EDGE_LIMBS.length)];
      value = value.shiftLeft(Integer.SIZE).or(BigInteger.valueOf(Integer.toUnsignedLong(limb)));
    }
    return random.nextBoolean() ? value : value.negate();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (list (expt 2 62) (expt -2 63) (expt 2 63))  | (4611686018427387904 -9223372036854775808 9223372036854775808)
          (list (expt -3 31) (expt 3 40))              | (-617673396283947 12157665459056928801)
          (list (expt 0 1) (expt 1 99999) (expt -1 99999)) | (0 1 -1)
          (expt -134217728 2)                          | 18014398509481984
          (fix (log (expt 10 400)))                    | 921
          (=$ (log10 (expt 10 400)) 400.0)             | t
          (=$ (log (expt 2 1024)) 709.782712893384)    | t
          (=$ (sqrt (expt 10 400)) 1.0^200)            | t
          (=$ (sqrt (expt 2 2001)) (times (sqrt 2) (expt 2 1000))) | t
          (sqrt (expt 10 700))                         | error err:floating-overflow nil
          (sqrt (minus (expt 10 400)))                 | error err:floating-overflow nil
          (log (minus (expt 10 400)))                  | error err:floating-overflow nil
          (expt (expt 10 400) 0.25)                    | +0.1000000^+101
          (expt (expt 10 400) -0.5)                    | +0.1000000^-199
          (zerop (expt (expt 10 400) -3))              | t
          (expt (expt 10 400) 1.0)                     | error err:floating-overflow nil
          (zerop (expt 2 (minus (expt 10 400))))       | t
          (zerop (exp (minus (expt 10 400))))          | t
          (=$ (arctan (expt 10 400)) (arctan 1.0^300)) | t
          (sin (expt 10 400))                          | error err:floating-overflow nil
          (fix 1.0^18)                                 | 1000000000000000000
          (fix 9223372036854775808.0)                  | 9223372036854775808
          (lessp 9007199254740992.0 9007199254740993)  | t
          """)
  void integersMeetFlonums(String form, String value) {
    try (TestLisp lisp = TestLisp.stressed()) {
      assertThat(lisp.eval(form)).isEqualTo(value);
    }
  }
}
