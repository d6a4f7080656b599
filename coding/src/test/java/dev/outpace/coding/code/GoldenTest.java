package dev.outpace.coding.code;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.code.accumulate.AccumulateSpec;
import dev.outpace.coding.code.inactivation.Adjacency;
import dev.outpace.coding.code.lt.LtGenerator;
import dev.outpace.coding.code.lt.LtSpec;
import dev.outpace.coding.code.reedsolomon.BlocksSpec;
import dev.outpace.coding.code.reedsolomon.ReedSolomonSpec;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Stored shards decode only while these values hold. They come from a separate implementation of
 * the definitions in docs/reference/codes.md. A change of output needs a new kind of {@link
 * CodeSpec}.
 */
class GoldenTest {
  static Stream<Arguments> digests() {
    return Stream.of(
        Arguments.of(
            new LtSpec(10_000, 30_000, 220, 0.01, 1), "447e74db61930312", "4b9170b0e2bd6d2c"),
        Arguments.of(new LtSpec(37, 90, 9, 0.5, -5), "04d0806c4b68432f", "ff7c630ff7e7cc0d"),
        Arguments.of(new BlocksSpec(10, 30, 24), "f28ac14a1cf12b32", "a27f3f023fbc85ce"),
        Arguments.of(new BlocksSpec(3, 255, 8), "23d446ffcff277eb", "ea5f7c0e96a7ebe1"),
        Arguments.of(new ReedSolomonSpec(20, 300), "fa249c0f04db5b56", "3190eb3b10002747"));
  }

  @ParameterizedTest
  @MethodSource("digests")
  void encodesAsItAlwaysHas(CodeSpec spec, String binary, String prime)
      throws NoSuchAlgorithmException {
    assertThat(digest(spec, Arithmetic.BINARY)).isEqualTo(binary);
    assertThat(digest(spec, Arithmetic.PRIME)).isEqualTo(prime);
  }

  @Test
  void accumulatesAsItAlwaysHas() throws NoSuchAlgorithmException {
    assertThat(digest(new AccumulateSpec(101, 300, -5), Arithmetic.PRIME))
        .isEqualTo("f86c740ad78cafe1");
  }

  @Test
  void drawsTheDocumentedExample() {
    Adjacency lists = LtGenerator.neighbours(new LtSpec(10, 10, 3, 0.5, 1));
    assertThat(
            IntStream.range(0, 6)
                .mapToObj(
                    i ->
                        Arrays.stream(lists.items, lists.starts[i], lists.starts[i + 1])
                            .sorted()
                            .boxed()
                            .toList())
                .toList())
        .hasToString("[[0, 8], [0, 9], [0, 3, 5], [2, 6], [4, 9], [0, 2, 3, 4, 5, 6, 7, 8, 9]]");
  }

  /** The source is one row short, and holds the powers of 7 modulo p from the 20th on. */
  private static String digest(CodeSpec spec, Arithmetic arithmetic)
      throws NoSuchAlgorithmException {
    Matrix source = arithmetic.zeros(spec.sourceSymbols() * spec.symbolRows() - 1, 3);
    long power = 79_792_266_297_612_001L % PrimeMatrix.MODULUS;
    for (int i = 0; i < 3 * source.rows(); i++, power = 7 * power % PrimeMatrix.MODULUS) {
      source.set(i / 3, i % 3, (int) (power % arithmetic.order()));
    }
    Matrix coded = spec.build(arithmetic).encode(source, CodeChecks.range(0, spec.symbols()));
    ByteBuffer entries = ByteBuffer.allocate(12 * coded.rows()).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < 3 * coded.rows(); i++) {
      entries.putInt(coded.get(i / 3, i % 3));
    }
    return HexFormat.of()
        .formatHex(MessageDigest.getInstance("SHA-256").digest(entries.array()), 0, 8);
  }
}
