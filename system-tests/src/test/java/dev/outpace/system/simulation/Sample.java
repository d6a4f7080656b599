package dev.outpace.system.simulation;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.IdentitySpec;
import dev.outpace.coding.code.lt.LtSpec;
import dev.outpace.coding.code.reedsolomon.BlocksSpec;
import dev.outpace.coding.code.reedsolomon.ReedSolomonSpec;
import dev.outpace.coding.matrix.Kernel;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.Shard;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.scheme.CombinatorialLayout;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coding.scheme.Hedge;
import dev.outpace.coding.scheme.WholeNodesRule;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.catalog.QueueEncoder;
import dev.outpace.edge.LoadedShard;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.v1.Manifest;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** A version of a model, with its shards made once for all seeds. */
record Sample(Matrix w, Model model, List<LoadedShard> shards) {
  static final int EDGES = 4;
  private static final int ROWS = 317;
  private static final int COLS = 9;

  /** Every kind of code, layout and rule. The LT code's small overhead makes it fail often. */
  private static final List<Design> DESIGNS =
      List.of(
          design("rateless-ir", new LtSpec(ROWS, 880, 30, 0.05, 1), 220, 322, 322),
          design("rateless-ir", new LtSpec(ROWS, 640, 30, 0.05, 2), 320, 600, 800),
          design("mds-ir", new ReedSolomonSpec(20, 32), 16, 20, 36),
          design("bd-ir", new BlocksSpec(5, 16, 64), 4, 5, 5),
          design("replication", new IdentitySpec(320), 240, 320, 320),
          design("uncoded", new IdentitySpec(320), 80, 320, 320),
          new Design(
              "mds-r",
              ROWS,
              EDGES,
              new ReedSolomonSpec(20, 24),
              new CombinatorialLayout(2),
              new WholeNodesRule(2),
              null),
          new Design(
              "hedged",
              ROWS,
              EDGES,
              new IdentitySpec(320),
              new CyclicLayout(160),
              new CountsRule(320, 320, true),
              new Hedge(80, 0)));

  private static Design design(String scheme, CodeSpec code, int queue, int distinct, int total) {
    return new Design(
        scheme,
        ROWS,
        EDGES,
        code,
        new CyclicLayout(queue),
        new CountsRule(distinct, total, true),
        null);
  }

  /** All have one name, so that each load replaces the last. */
  static List<Sample> all(RandomGenerator secret) {
    List<Sample> samples = new ArrayList<>();
    for (Design design : DESIGNS) {
      for (Field field : List.of(Field.GF2, Field.INT)) {
        long version = samples.size() + 1L;
        Matrix w = field.arithmetic().random(ROWS, COLS, new SplittableRandom(version));
        Manifest.Builder manifest = Manifest.newBuilder();
        manifest
            .getSpecBuilder()
            .setName("m")
            .setVersion(version)
            .setField(field.label())
            .setCols(COLS)
            .setDesign(Designs.pack(design));
        Model model = new Model(manifest.build(), w, secret);
        List<LoadedShard> shards = new ArrayList<>();
        Decoder decoder = new Decoder(design, w.arithmetic());
        for (int node = 0; node < EDGES; node++) {
          Shard shard = Kernel.plain().newShard(w.arithmetic(), design.queueRows(node), COLS);
          QueueEncoder queue = model.queue(w, node);
          shard.put(0, queue.nextStrip());
          shards.add(new LoadedShard(design, shard, decoder));
        }
        samples.add(new Sample(w, model, shards));
      }
    }
    return samples;
  }

  /** The schoolbook product, one row for each vector. */
  Matrix times(Matrix x) {
    long order = w.arithmetic().order();
    Matrix y = w.arithmetic().zeros(x.rows(), ROWS);
    for (int vector = 0; vector < x.rows(); vector++) {
      for (int row = 0; row < ROWS; row++) {
        long sum = 0;
        for (int col = 0; col < COLS; col++) {
          sum = (sum + (long) w.get(row, col) * x.get(vector, col)) % order;
        }
        y.set(vector, row, (int) sum);
      }
    }
    return y;
  }
}
