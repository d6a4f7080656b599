package dev.outpace.coding.plan;

import dev.outpace.coding.code.Code;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Subsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Finds what a design survives and the overhead that it needs, by testing the rank of real sets of
 * symbols. Counting them would do only for an MDS code. Samples are seeded, so the same design
 * always gets the same answers. For one thread.
 */
public final class RankTrials {
  /** One question gets about this much time for its tests. */
  private static final double BUDGET_NANOS = 5e8;

  /** Enough for every set of lost nodes out of six, however slow a test is. */
  private static final int FEWEST_TESTS = 20;

  private static final int MOST_TESTS = 5000;
  private static final int FEWEST_ORDERS = 10;
  private static final int MOST_ORDERS = 1000;
  private static final int FATAL_SHOWN = 10;

  private final Design design;
  private final Code code;
  private final Assignment assignment;
  private final int tests;
  private final Map<Integer, Losses> known = new HashMap<>();

  /**
   * The trials of one number of lost nodes.
   *
   * @param exhaustive whether every set of that size was tried, rather than a sample
   * @param fatal the first few sets that were not survived, with nodes counted from 1
   */
  public record Losses(
      int lost, int tried, int survived, boolean exhaustive, List<List<Integer>> fatal) {}

  /**
   * The most nodes that may be lost, whichever they are.
   *
   * @param proven false if it rests on a sample, so that the truth may be lower
   */
  public record Tolerance(int nodes, boolean proven) {}

  RankTrials(Design design, Code code, Arithmetic arithmetic) {
    this.design = design;
    this.code = code;
    this.assignment = Assignment.of(design);
    double nanos =
        design.code().effort(arithmetic, design.code().sourceSymbols(), 1).planNanos()
            + 10.0 * design.schedule().storedSymbols();
    this.tests = (int) Math.max(FEWEST_TESTS, Math.min(MOST_TESTS, BUDGET_NANOS / nanos));
  }

  public Design design() {
    return design;
  }

  /** A loss that is fatal stays so when more nodes are lost, which allows a bisection. */
  public Tolerance tolerance() {
    int survived = 0;
    for (int fatal = design.edges(); fatal - survived > 1; ) {
      int middle = (survived + fatal) >>> 1;
      if (losses(middle).fatal().isEmpty()) {
        survived = middle;
      } else {
        fatal = middle;
      }
    }
    return new Tolerance(survived, survived == 0 || losses(survived).exhaustive());
  }

  /** Tries every set of this many lost nodes, or a sample if there are too many. */
  public Losses losses(int lost) {
    return known.computeIfAbsent(lost, this::tryLosing);
  }

  private Losses tryLosing(int lost) {
    boolean exhaustive = Subsets.count(design.edges(), lost) <= tests;
    List<List<Integer>> sets = exhaustive ? everySet(lost) : sample(lost);
    List<List<Integer>> fatal = sets.parallelStream().filter(set -> !survives(set)).toList();
    return new Losses(
        lost,
        sets.size(),
        sets.size() - fatal.size(),
        exhaustive,
        fatal.stream()
            .limit(FATAL_SHOWN)
            .map(set -> set.stream().map(node -> node + 1).sorted().toList())
            .toList());
  }

  private boolean survives(List<Integer> lost) {
    int[] held = heldBy(assignment, nodes().filter(node -> !lost.contains(node)));
    return held.length >= design.code().sourceSymbols() && code.decodable(held);
  }

  private List<List<Integer>> everySet(int size) {
    List<List<Integer>> sets = new ArrayList<>();
    int[] set = IntStream.range(0, size).toArray();
    do {
      sets.add(IntStream.of(set).boxed().toList());
    } while (Subsets.advance(set, design.edges()));
    return sets;
  }

  /**
   * The likeliest fatal sets come first: the nodes that store most, and runs of neighbours, which
   * in most assignments hold each other's copies. The rest are random.
   */
  private List<List<Integer>> sample(int size) {
    int edges = design.edges();
    List<Integer> order = new ArrayList<>(nodes().boxed().toList());
    order.sort(Comparator.comparingInt(node -> -assignment.queueSymbols(node)));
    List<List<Integer>> sets = new ArrayList<>(List.of(List.copyOf(order.subList(0, size))));
    for (int first = 0; first < Math.min(edges, tests / 2); first++) {
      sets.add(IntStream.range(first, first + size).mapToObj(node -> node % edges).toList());
    }
    for (Random random = new Random(size); sets.size() < tests; ) {
      Collections.shuffle(order, random);
      sets.add(List.copyOf(order.subList(0, size)));
    }
    return sets;
  }

  /**
   * For each of many random orders of the stored symbols, how many beyond the code's dimension had
   * to arrive before they decoded. The result is sorted.
   */
  public int[] overheads() {
    int[] stored = heldBy(assignment, nodes());
    int orders = Math.max(FEWEST_ORDERS, Math.min(MOST_ORDERS, tests / 4));
    return IntStream.range(0, orders)
        .parallel()
        .map(seed -> overhead(shuffled(stored, new Random(seed * 0x9E3779B97F4A7C15L))))
        .sorted()
        .toArray();
  }

  /** The overhead is usually small, so steps double from 0 before the bisection. */
  private int overhead(int[] order) {
    int source = design.code().sourceSymbols();
    int tooFew = -1;
    int enough = order.length - source;
    while (enough - tooFew > 1) {
      int probe = Math.min(2 * tooFew + 2, (tooFew + enough) >>> 1);
      if (code.decodable(Arrays.copyOf(order, source + probe))) {
        enough = probe;
      } else {
        tooFew = probe;
      }
    }
    return enough;
  }

  private static int[] shuffled(int[] symbols, Random random) {
    List<Integer> order = new ArrayList<>(IntStream.of(symbols).boxed().toList());
    Collections.shuffle(order, random);
    return order.stream().mapToInt(Integer::intValue).toArray();
  }

  private IntStream nodes() {
    return IntStream.range(0, design.edges());
  }

  /** The distinct symbols of which the queues of these nodes hold the copies that are needed. */
  static int[] heldBy(Assignment assignment, IntStream nodes) {
    int[] all = nodes.flatMap(node -> IntStream.of(assignment.queue(node))).toArray();
    int[] copies = new int[IntStream.of(all).max().orElse(-1) + 1];
    for (int symbol : all) {
      copies[symbol]++;
    }
    return IntStream.range(0, copies.length)
        .filter(symbol -> copies[symbol] >= assignment.copiesNeeded())
        .toArray();
  }
}
