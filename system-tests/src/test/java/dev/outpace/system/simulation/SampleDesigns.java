package dev.outpace.system.simulation;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.IdentitySpec;
import dev.outpace.coding.code.generator.Generator;
import dev.outpace.coding.code.generator.GeneratorSpec;
import dev.outpace.coding.code.lt.LtSpec;
import dev.outpace.coding.code.reedsolomon.BlocksSpec;
import dev.outpace.coding.code.reedsolomon.ReedSolomonSpec;
import dev.outpace.coding.privacy.PrivateLayout;
import dev.outpace.coding.scheme.CombinatorialLayout;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.DecodableRule;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Hedge;
import dev.outpace.coding.scheme.Layout;
import dev.outpace.coding.scheme.ListedLayout;
import dev.outpace.coding.scheme.StopRule;
import dev.outpace.coding.scheme.UnevenLayout;
import dev.outpace.coding.scheme.WholeNodesRule;
import dev.outpace.coding.scheme.WrappedLayout;
import java.util.List;
import java.util.SplittableRandom;

/** The designs that the seeds draw from. */
final class SampleDesigns {
  private static final int ROWS = 317;
  private static final int EDGES = 4;

  /** Blocks a, b, c, then a + b, b + c and a + b + c. Many sets of three fall short in rank. */
  private static final CodeSpec SUMS =
      new GeneratorSpec(
          Generator.of(
              new int[][] {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 1, 0}, {0, 1, 1}, {1, 1, 1}}),
          106);

  /** Any three of four nodes answer. */
  static final Design PARITY =
      of("parity", new ParityCode(3, 106), ListedLayout.inTurn(EDGES, 4), new WholeNodesRule(3));

  /** Every kind of code, layout and rule. The LT code's small overhead makes it fail often. */
  static final List<Design> ALL =
      List.of(
          cyclic("rateless-ir", new LtSpec(ROWS, 880, 30, 0.05, 1), 220, 322, 322),
          cyclic("rateless-ir", new LtSpec(ROWS, 640, 30, 0.05, 2), 320, 600, 800),
          cyclic("mds-ir", new ReedSolomonSpec(20, 32), 16, 20, 36),
          cyclic("bd-ir", new BlocksSpec(5, 16, 64), 4, 5, 5),
          cyclic("replication", new IdentitySpec(320), 240, 320, 320),
          cyclic("uncoded", new IdentitySpec(320), 80, 320, 320),
          of(
              "mds-r",
              new ReedSolomonSpec(20, 24),
              new CombinatorialLayout(2),
              new WholeNodesRule(2)),
          new Design(
              "hedged",
              ROWS,
              EDGES,
              new IdentitySpec(320),
              new CyclicLayout(160),
              new CountsRule(320, 320, true),
              new Hedge(80, 0)),
          of(
              "uneven",
              new BlocksSpec(5, 9, 64),
              new UnevenLayout(List.of(4, 3, 2, 0), List.of(6, 5, 2, 0)),
              new CountsRule(5, 5, true)),
          of(
              "wrapped",
              new BlocksSpec(5, 7, 64),
              new WrappedLayout(List.of(5, 4, 3, 2)),
              new CountsRule(5, 5, true)),
          of(
              "listed",
              SUMS,
              new ListedLayout(new int[][] {{0, 3, 5}, {}, {1, 4}, {3, 2, 0}}),
              new DecodableRule()),
          of("counted", SUMS, ListedLayout.inTurn(EDGES, 6), new CountsRule(3, 3, false)),
          of("sparse", sparse(40, 100, 8), ListedLayout.inTurn(EDGES, 100), new DecodableRule()),
          PARITY);

  /** Every kind of layout and rule again, and a design in the clear for loads to change to. */
  static final List<Design> PRIVATE =
      List.of(
          guarded(1, cyclic("replication", new IdentitySpec(320), 240, 320, 640)),
          guarded(2, cyclic("replication", new IdentitySpec(320), 320, 320, 960)),
          guarded(1, cyclic("rateless-ir", new LtSpec(ROWS, 640, 30, 0.05, 2), 480, 600, 1200)),
          guarded(1, cyclic("rateless-ir", new LtSpec(ROWS, 880, 30, 0.05, 1), 550, 322, 644)),
          guarded(1, cyclic("mds-ir", new ReedSolomonSpec(20, 32), 20, 20, 40)),
          guarded(3, cyclic("bd-ir", new BlocksSpec(5, 8, 64), 8, 5, 20)),
          guarded(
              1,
              of(
                  "mds-r",
                  new ReedSolomonSpec(20, 24),
                  new CombinatorialLayout(3),
                  new WholeNodesRule(3))),
          guarded(
              1,
              new Design(
                  "hedged",
                  ROWS,
                  EDGES,
                  new IdentitySpec(320),
                  new CyclicLayout(240),
                  new CountsRule(320, 320, true),
                  new Hedge(160, 0))),
          guarded(
              1,
              of(
                  "wrapped",
                  new BlocksSpec(5, 7, 64),
                  new WrappedLayout(List.of(7, 6, 5, 2)),
                  new CountsRule(5, 5, true))),
          guarded(1, of("listed", SUMS, ListedLayout.inTurn(EDGES, 6, 2), new DecodableRule())),
          PARITY);

  private SampleDesigns() {}

  static Design guarded(int privacy, Design plain) {
    return new Design(
        plain.scheme(),
        plain.rows(),
        plain.edges(),
        plain.code(),
        new PrivateLayout(plain.layout(), privacy),
        plain.stop(),
        plain.hedge());
  }

  /** W split evenly over the nodes, with this many copies of each row. */
  static Design replicated(int rows, int edges, int copies) {
    return new Design(
        "replication",
        rows,
        edges,
        new IdentitySpec(rows),
        new CyclicLayout(rows / edges * copies),
        new CountsRule(rows, rows, true),
        null);
  }

  /** Two blocks and their sum, one on each of three nodes. */
  static Design twoOfThree(int rows) {
    return new Design(
        "parity",
        rows,
        3,
        new ParityCode(2, rows / 2),
        ListedLayout.inTurn(3, 3),
        new WholeNodesRule(2),
        null);
  }

  /** Random sums of a few blocks, and last the blocks themselves, so that the rank is full. */
  private static CodeSpec sparse(int blocks, int symbols, int symbolRows) {
    SplittableRandom random = new SplittableRandom(3);
    int[][] rows = new int[symbols][blocks];
    for (int row = 0; row < symbols - blocks; row++) {
      for (int terms = 2 + random.nextInt(5); terms > 0; terms--) {
        rows[row][random.nextInt(blocks)] = 1;
      }
    }
    for (int block = 0; block < blocks; block++) {
      rows[symbols - blocks + block][block] = 1;
    }
    return new GeneratorSpec(Generator.of(rows), symbolRows);
  }

  private static Design cyclic(String scheme, CodeSpec code, int queue, int distinct, int total) {
    return of(scheme, code, new CyclicLayout(queue), new CountsRule(distinct, total, true));
  }

  private static Design of(String scheme, CodeSpec code, Layout layout, StopRule stop) {
    return new Design(scheme, ROWS, EDGES, code, layout, stop, null);
  }
}
