package dev.outpace.coding.code.inactivation;

import dev.outpace.coding.code.inactivation.Peeler.Peeled;
import dev.outpace.coding.field.PrimeField;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.matrix.Matrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The equations that peeling leaves for the inactive source symbols, and their elimination.
 *
 * <p>After peeling, a source symbol is inactive, or dependent (released by a symbol that holds an
 * inactive or a dependent one), or else known. Known ones play no part here, which is why
 * systematic rows cost nothing. Each left-over symbol is a check: writing out its dependent terms
 * gives one equation in the inactive symbols alone.
 */
final class DenseSystem {
  private static final int KNOWN = -1;

  /** Checks beyond the number needed. Over GF(2), each halves the chance of a short rank. */
  private static final int SPARE_CHECKS = 16;

  /** Spare checks take no more entries than this, however many symbols are left over. */
  private static final int SPARE_ENTRIES = 1 << 18;

  private final Arithmetic arithmetic;
  private final SparseRows matrix;
  private final Peeled peeled;
  private final int unknowns;

  /** For each source symbol, its row in a strip: inactive ones first, then dependent ones. */
  private final int[] slots;

  /** Row j gives minus the dependent symbol in slot {@code unknowns + j}, from earlier slots. */
  private final SparseRows dependents;

  /** The steps of {@link Peeled#released} that release those. */
  final int[] dependentSteps;

  /** Independent checks, as many as the rank. */
  int[] chosen = new int[0];

  /** The inverse of the chosen checks' equations, or null if the rank is short. */
  @Nullable Matrix inverse;

  long operations;

  /** Sets the system up and eliminates it. There is at least one inactive symbol. */
  DenseSystem(Arithmetic arithmetic, SparseRows matrix, Peeled peeled) {
    this.arithmetic = arithmetic;
    this.matrix = matrix;
    this.peeled = peeled;
    this.unknowns = peeled.inactive().length;
    this.slots = new int[matrix.columns()];
    Arrays.fill(slots, KNOWN);
    for (int i = 0; i < unknowns; i++) {
      slots[peeled.inactive()[i]] = i;
    }
    SparseRows.Builder rows = builder();
    this.dependentSteps = findDependents(rows);
    this.dependents = rows.build();
    eliminate();
  }

  /** Gives each dependent symbol a slot and a row, in the order of release. */
  private int[] findDependents(SparseRows.Builder rows) {
    Equations released = peeled.released();
    int[] items = matrix.lists().items;
    int[] steps = new int[released.count()];
    int count = 0;
    for (int step = 0; step < released.count(); step++) {
      int scale = released.scale(step);
      for (int at = released.from(step), to = released.to(step); at < to; at++) {
        // The step's own source symbol has no slot yet, and so is left out.
        int slot = slots[items[at]];
        if (slot != KNOWN) {
          int weight = matrix.weight(at);
          rows.add(slot, scale == 1 ? weight : PrimeField.INSTANCE.multiply(weight, scale));
        }
      }
      if (!rows.rowIsEmpty()) {
        rows.endRow();
        slots[released.target(step)] = unknowns + count;
        steps[count++] = step;
      }
    }
    return Arrays.copyOf(steps, count);
  }

  private SparseRows.Builder builder() {
    return new SparseRows.Builder(matrix.columns(), matrix.weights() != null);
  }

  /**
   * There may be far more checks than unknowns, and a heavy one is dear to write out. So this takes
   * the lightest first, and more only while the rank is short. It ends with every check tried.
   */
  private void eliminate() {
    Equations checks = peeled.checks();
    int mostSpares = mostSpareChecks(unknowns);
    int next = 0;
    for (int spares = SPARE_CHECKS;
        next < checks.count() && chosen.length < unknowns;
        spares = Math.min(mostSpares, 2 * spares)) {
      int[] taken = Arrays.copyOf(chosen, Math.min(checks.count(), unknowns + mostSpares));
      int count = chosen.length;
      // Every round writes out the dependent symbols again, so it may as well take checks that
      // cost as much. A check's cost is its terms, and its row in the elimination.
      long allowance = dependents.lists().starts[dependents.rows()];
      for (; next < checks.count() && count < taken.length; next++) {
        if (count >= unknowns + spares) {
          allowance -= checks.to(next) - checks.from(next) + unknowns;
          if (allowance < 0) {
            break;
          }
        }
        if (hasUnknownTerm(next)) {
          taken[count++] = next;
        }
      }
      if (count > chosen.length) {
        Tableau.Solution solution = Tableau.invert(equations(Arrays.copyOf(taken, count)));
        chosen = Arrays.stream(solution.rows()).map(row -> taken[row]).toArray();
        inverse = solution.inverse();
        operations += 2L * unknowns * chosen.length * count;
      }
    }
  }

  static int mostSpareChecks(long unknowns) {
    return (int) Math.max(SPARE_CHECKS, SPARE_ENTRIES / unknowns);
  }

  private boolean hasUnknownTerm(int check) {
    int[] items = matrix.lists().items;
    for (int at = peeled.checks().from(check); at < peeled.checks().to(check); at++) {
      if (slots[items[at]] != KNOWN) {
        return true;
      }
    }
    return false;
  }

  /** Entry (i, j) is what inactive source symbol j adds to the residual of check i. */
  private Matrix equations(int[] checks) {
    Matrix system = arithmetic.zeros(checks.length, unknowns);
    if (dependents.rows() > 0) {
      writeDependentTerms(system, checks);
    }
    int[] items = matrix.lists().items;
    int order = arithmetic.order();
    for (int row = 0; row < checks.length; row++) {
      int to = peeled.checks().to(checks[row]);
      for (int at = peeled.checks().from(checks[row]); at < to; at++) {
        int slot = slots[items[at]];
        if (slot != KNOWN && slot < unknowns) {
          int entry = system.get(row, slot) - matrix.weight(at);
          system.set(row, slot, entry + ((entry >> 31) & order));
          operations++;
        }
      }
    }
    return system;
  }

  /** Gives each inactive symbol a unit vector for its value, and substitutes. */
  private void writeDependentTerms(Matrix system, int[] checks) {
    SparseRows sums = dependentTerms(checks);
    int scratch = unknowns + dependents.rows();
    Strip strip = Strip.of(arithmetic, scratch + 1, unknowns, sums);
    for (int left = 0; left < unknowns; left += strip.width()) {
      strip.setIdentity(unknowns, left);
      for (int row = 0; row < dependents.rows(); row++) {
        strip.setNegatedSum(unknowns + row, dependents, row);
      }
      for (int row = 0; row < checks.length; row++) {
        strip.setNegatedSum(scratch, sums, row);
        strip.copyTo(scratch, system, row, left);
      }
    }
    long terms = dependents.lists().starts[dependents.rows()];
    operations += (terms + sums.lists().starts[sums.rows()]) * unknowns;
  }

  private SparseRows dependentTerms(int[] checks) {
    int[] items = matrix.lists().items;
    SparseRows.Builder sums = builder();
    for (int check : checks) {
      for (int at = peeled.checks().from(check); at < peeled.checks().to(check); at++) {
        if (slots[items[at]] >= unknowns) {
          sums.add(slots[items[at]], matrix.weight(at));
        }
      }
      sums.endRow();
    }
    return sums.build();
  }

  /** The chosen checks without their inactive terms, which are zero when the checks are used. */
  Equations chosenChecks() {
    Equations checks = peeled.checks();
    int[] items = matrix.lists().items;
    SparseRows.Builder rows = builder();
    for (int check : chosen) {
      for (int at = checks.from(check); at < checks.to(check); at++) {
        int slot = slots[items[at]];
        // An equation needs a term, so the last stays if no other has.
        if (slot == KNOWN
            || slot >= unknowns
            || (at == checks.to(check) - 1 && rows.rowIsEmpty())) {
          rows.add(items[at], matrix.weight(at));
        }
      }
      rows.endRow();
    }
    Equations result = new Equations(rows.build(), chosen.length);
    for (int i = 0; i < chosen.length; i++) {
      result.add(i, checks.row(chosen[i]), i);
    }
    return result;
  }
}
