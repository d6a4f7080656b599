package dev.outpace.coding.privacy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SharingTest {
  /**
   * Every x of one bit for each vector, under every outcome of the masks. The cases have GF(4) and
   * GF(8), padding, a longer last band, and two bands.
   */
  @ParameterizedTest
  @CsvSource({"3,1,1", "3,1,2", "3,2,2", "3,2,3", "3,1,5", "4,2,1", "5,1,3", "5,3,2", "7,2,3"})
  void anyZSharesHaveOneDistributionForEveryXAndOneMoreTellsXApart(int edges, int z, int vectors) {
    Outcomes outcomes = new Outcomes(edges, z, vectors, draw -> draw);
    for (int nodes = 1; nodes < 1 << edges; nodes++) {
      if (Integer.bitCount(nodes) == z) {
        assertThat(outcomes.distributions(nodes)).as("nodes %x", nodes).isOne();
      } else if (Integer.bitCount(nodes) == z + 1) {
        assertThat(outcomes.distributions(nodes)).as("nodes %x", nodes).isEqualTo(1 << vectors);
      }
    }
  }

  @Test
  void thatCountCatchesAMaskThatIsUsedTwice() {
    assertThat(new Outcomes(5, 2, 3, draw -> draw).distributions(0b1010)).isOne();
    assertThat(new Outcomes(5, 2, 3, draw -> 0).distributions(0b1010)).isGreaterThan(1);
  }

  @Test
  void twoBatchesTellNothingEitherUnlessTheyHaveTheSameMask() {
    assertThat(distributionsOverTwoBatches(draw -> draw)).isOne();
    assertThat(distributionsOverTwoBatches(draw -> 0)).isEqualTo(4);
  }

  /** Of what one of three nodes gets in two batches of two bits, over all 16 pairs of inputs. */
  private static long distributionsOverTwoBatches(IntUnaryOperator reuse) {
    Sharing sharing = new Sharing(Arithmetic.BINARY, 3, 1, 2);
    Set<List<Long>> distributions = new HashSet<>();
    for (int xs = 0; xs < 16; xs++) {
      List<Long> views = new ArrayList<>();
      for (int masks = 0; masks < 16; masks++) {
        RandomGenerator secret = new Scripted(masks, 2, reuse);
        long first = sharing.split(column(xs & 3, 2), secret).apply(1).toBytes()[0];
        views.add(first << 8 | sharing.split(column(xs >> 2, 2), secret).apply(1).toBytes()[0]);
      }
      distributions.add(views.stream().sorted().toList());
    }
    return distributions.size();
  }

  /** Over GF(p) there are too many outcomes to count, so the shares are held to their formula. */
  @Test
  void aPrimeShareIsThePolynomialAtAPointOtherThanZero() {
    int p = PrimeMatrix.MODULUS;
    // The first draw is p itself, which is no residue and is drawn again.
    int[] draws = {p, 7, p - 1, -5};
    RandomGenerator secret =
        new RandomGenerator() {
          private int next;

          @Override
          public void nextBytes(byte[] bytes) {
            ByteBuffer.wrap(bytes).putInt(nextInt());
          }

          @Override
          public long nextLong() {
            return (long) draws[next++] << 32;
          }
        };
    Matrix x = new PrimeMatrix(1, 1);
    x.set(0, 0, 1000);
    IntFunction<Matrix> shares = new Sharing(Arithmetic.PRIME, 256, 3, 1).split(x, secret);
    for (long a = 1; a <= 256; a++) {
      assertThat(shares.apply((int) a - 1).get(0, 0))
          .isEqualTo(Math.floorMod(1000 + 7 * a - a * a - 4 * a * a * a, p));
    }
  }

  @ParameterizedTest
  @EnumSource
  void anyZPlusOneNodesProductsGiveThoseOfX(Arithmetic arithmetic) {
    Random random = new Random(1);
    for (int trial = 0; trial < 400; trial++) {
      int edges = 2 + random.nextInt(trial % 4 == 0 ? 1023 : 16);
      int z = 1 + random.nextInt(Math.min(5, edges - 1));
      Matrix x = arithmetic.random(1 + random.nextInt(25), 1 + random.nextInt(70), random);
      Matrix w = arithmetic.random(1 + random.nextInt(70), x.cols(), random);
      Sharing sharing = new Sharing(arithmetic, edges, z, x.rows());
      IntFunction<Matrix> shares = sharing.split(x, random);
      int[] nodes = random.ints(0, edges).distinct().limit(z + 1).toArray();

      assertThat(sharing.join(nodes, i -> shares.apply(nodes[i]).timesTransposed(w)))
          .isEqualTo(x.timesTransposed(w));
    }
  }

  /** A ring with a divisor of zero would leave some pair of nodes a part of x. */
  @Test
  void everyBandIsAField() {
    for (int rows = 2; rows <= 15; rows++) {
      Band band = BitBand.covering(rows, (1 << rows) - 1).get(0);
      assertThat(IntStream.range(1, 1 << rows).filter(a -> band.multiply(a, band.inverse(a)) != 1))
          .isEmpty();
    }
  }

  private static Matrix column(int bits, int rows) {
    return Arithmetic.BINARY.fromBytes(rows, 1, ByteBuffer.wrap(new byte[] {(byte) bits}));
  }

  /** Deals out the bits of one outcome. {@code reuse} says whose bits a draw gets. */
  private static final class Scripted implements RandomGenerator {
    private final int outcome;
    private final int bits;
    private final IntUnaryOperator reuse;
    private int draws;

    Scripted(int outcome, int bits, IntUnaryOperator reuse) {
      this.outcome = outcome;
      this.bits = bits;
      this.reuse = reuse;
    }

    @Override
    public void nextBytes(byte[] bytes) {
      bytes[0] = (byte) ((outcome >> (bits * reuse.applyAsInt(draws++))) & ((1 << bits) - 1));
    }

    @Override
    public long nextLong() {
      throw new UnsupportedOperationException();
    }
  }

  /** For each x and each outcome of the masks, all the shares, a byte for each node. */
  private static final class Outcomes {
    private final long[][] shares;

    Outcomes(int edges, int z, int vectors, IntUnaryOperator reuse) {
      Sharing sharing = new Sharing(Arithmetic.BINARY, edges, z, vectors);
      int bits = Sharing.shareRows(Arithmetic.BINARY, edges, vectors);
      shares = new long[1 << vectors][1 << (bits * z)];
      for (int x = 0; x < shares.length; x++) {
        for (int masks = 0; masks < shares[x].length; masks++) {
          IntFunction<Matrix> share =
              sharing.split(column(x, vectors), new Scripted(masks, bits, reuse));
          for (int node = 0; node < edges; node++) {
            shares[x][masks] |= (long) share.apply(node).toBytes()[0] << (8 * node);
          }
        }
      }
    }

    /** How many different distributions these nodes' view has, over all x. */
    long distributions(int nodes) {
      long seen =
          IntStream.range(0, 8)
              .mapToLong(node -> ((nodes >> node & 1) * 0xFFL) << (8 * node))
              .sum();
      return Arrays.stream(shares)
          .map(all -> Arrays.stream(all).map(each -> each & seen).sorted().boxed().toList())
          .distinct()
          .count();
    }
  }
}
