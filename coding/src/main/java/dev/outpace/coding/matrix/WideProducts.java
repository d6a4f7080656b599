package dev.outpace.coding.matrix;

import static dev.outpace.coding.matrix.Loops.PRIME_ROWS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Multiplies wide panels in doubles, which are exact below 2^53. A shard's entry is below 2^31, so
 * a sum needs reducing only when the magnitudes of the x entries in it pass 2^22. For the small
 * numbers that users send that is seldom; larger ones are cut into two limbs.
 *
 * <p>A narrow panel is widened with an offset on each entry, since the tiles take none that is
 * negative. Its entries so stay small, and not even a share, which fills the field, needs limbs.
 */
final class WideProducts {
  private static final int EXACT_SUM = 1 << 22;
  private static final int LARGEST_LIMB = 1 << 16;

  /** So many lines stay in the second cache between their prefetch and their use. */
  private static final int CACHED_COLUMNS = 4096;

  private final Loops loops;
  private final int offset;
  private final List<Group> groups = new ArrayList<>();

  /** {@code offset} is 0 for residues, and else no less than any magnitude that it is added to. */
  WideProducts(Loops loops, PrimeMatrix x, int offset) {
    this.offset = offset;
    this.loops = loops;
    List<Limb> limbs = new ArrayList<>();
    for (int user = 0; user < x.rows; user++) {
      if (offset > 0 || isSmall(x, user)) {
        limbs.add(new Limb(user, Part.WHOLE));
      } else {
        limbs.add(new Limb(user, Part.LOW));
        limbs.add(new Limb(user, Part.HIGH));
      }
    }
    for (int first = 0; first < limbs.size(); ) {
      int width = loops.tileWidth(limbs.size() - first);
      List<Limb> members = limbs.subList(first, Math.min(limbs.size(), first + width));
      groups.add(new Group(x, members, width, offset));
      first += width;
    }
  }

  int offset() {
    return offset;
  }

  /** Adds the products of {@code count} rows from {@code first} to columns of the result. */
  void multiply(
      int[] panel,
      int[] next,
      int first,
      int count,
      PrimeMatrix result,
      int firstCol,
      double[] sums) {
    boolean cached = false;
    for (Group group : groups) {
      int start = 0;
      for (int end : group.ends) {
        loops.tile(panel, next, start, end, group.entries, group.width, cached, sums);
        group.reduce(sums, start == 0, first, count, result, firstCol);
        start = end;
      }
      cached = true;
    }
  }

  private static boolean isSmall(PrimeMatrix x, int user) {
    int[] values = x.values();
    for (int i = user * x.cols; i < (user + 1) * x.cols; i++) {
      if (Math.abs(PrimeMatrix.signed(values[i])) > LARGEST_LIMB) {
        return false;
      }
    }
    return true;
  }

  private enum Part {
    WHOLE,
    LOW,
    HIGH
  }

  private record Limb(int user, Part part) {
    int entry(PrimeMatrix x, int col) {
      int value = PrimeMatrix.signed(x.get(user, col));
      return part == Part.WHOLE
          ? value
          : part == Part.LOW ? PrimeProducts.lowLimb(value) : PrimeProducts.highLimb(value);
    }
  }

  /** The limbs that one pass over a panel serves. */
  private static final class Group {
    final Limb[] limbs;
    final int width;

    /** Column after column, as {@link Loops#tile} takes them. */
    final double[] entries;

    /** The columns at which sums must be reduced. */
    final int[] ends;

    /** For each limb, what the offset adds to every product. */
    final long[] excess;

    Group(PrimeMatrix x, List<Limb> members, int width, int offset) {
      this.excess = new long[members.size()];
      long exactSum = offset == 0 ? EXACT_SUM : (1L << 52) / offset;
      this.limbs = members.toArray(new Limb[0]);
      this.width = width;
      int stride = width == 1 ? 1 : Loops.WIDEST_TILE;
      this.entries = new double[Math.multiplyExact(x.cols, stride)];
      int[] cuts = new int[x.cols + 1];
      int count = 0;
      long sum = 0;
      for (int col = 0; col < x.cols; col++) {
        int largest = 0;
        for (int i = 0; i < limbs.length; i++) {
          int entry = limbs[i].entry(x, col);
          entries[col * stride + i] = entry;
          excess[i] += (long) offset * entry;
          largest = Math.max(largest, Math.abs(entry));
        }
        sum += largest;
        if (sum > exactSum || (col > 0 && col % CACHED_COLUMNS == 0)) {
          cuts[count++] = col;
          sum = largest;
        }
      }
      cuts[count] = x.cols;
      this.ends = Arrays.copyOf(cuts, count + 1);
    }

    void reduce(
        double[] sums, boolean lessExcess, int first, int count, PrimeMatrix result, int firstCol) {
      int[] values = result.values();
      for (int i = 0; i < limbs.length; i++) {
        int at = limbs[i].user() * result.cols + firstCol;
        int shift = limbs[i].part() == Part.HIGH ? 16 : 0;
        long surplus = lessExcess ? excess[i] : 0;
        for (int row = 0; row < count; row++) {
          long sum = (long) sums[i * PRIME_ROWS + first + row] - surplus;
          long folded = (sum & PrimeMatrix.MODULUS) + (sum >> 31);
          values[at + row] = PrimeMatrix.residue(values[at + row] + (folded << shift));
        }
      }
    }
  }
}
