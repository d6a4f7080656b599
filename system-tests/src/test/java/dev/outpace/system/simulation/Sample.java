package dev.outpace.system.simulation;

import dev.outpace.coding.matrix.Kernel;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.Shard;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.edge.LoadedShard;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.v1.Manifest;
import dev.outpace.v1.ModelSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** A version of a model, with its shards made once for all seeds. */
record Sample(Matrix w, Model model, List<LoadedShard> shards) {
  private static final int COLS = 9;

  /** Each design in both arithmetics. All have one name, so that each load replaces the last. */
  static List<Sample> all(List<Design> designs, RandomGenerator secret) {
    List<Sample> samples = new ArrayList<>();
    for (Design design : designs) {
      for (Field field : List.of(Field.GF2, Field.INT)) {
        samples.add(of("m", samples.size() + 1L, design, field, COLS, secret));
      }
    }
    return samples;
  }

  /** The only version of a cluster, in whole numbers. */
  static Sample only(Design design, int cols) {
    return of("m", 1, design, Field.INT, cols, new SplittableRandom(0));
  }

  /** The roles get the design as real ones do: from its stored form. */
  static Sample of(
      String name, long version, Design original, Field field, int cols, RandomGenerator secret) {
    Matrix w = field.arithmetic().random(original.rows(), cols, new SplittableRandom(version));
    ModelSpec.Builder spec =
        ModelSpec.newBuilder()
            .setName(name)
            .setVersion(version)
            .setField(field.label())
            .setCols(cols)
            .setDesign(Designs.pack(original));
    return of(spec.build(), w, secret);
  }

  static Sample of(ModelSpec spec, Matrix w, RandomGenerator secret) {
    int cols = w.cols();
    Model model = new Model(Manifest.newBuilder().setSpec(spec).build(), w, secret);
    Design design = Designs.unpack(spec.getDesign());
    Decoder decoder = new Decoder(design, w.arithmetic());
    List<LoadedShard> shards = new ArrayList<>();
    for (int node = 0; node < design.edges(); node++) {
      Shard shard = Kernel.plain().newShard(w.arithmetic(), design.queueRows(node), cols);
      shard.put(0, decoder.code().encode(w, Assignment.of(design).queue(node)));
      shards.add(new LoadedShard(design, shard, decoder));
    }
    return new Sample(w, model, shards);
  }

  Decoder decoder() {
    return shards.get(0).decoder();
  }

  /** Whether so much of each queue meets the stopping rule, and decodes. */
  boolean answersFrom(int[] done) {
    return model.stoppingSet().contains(done) && decoder().decodable(model.stoppingSet().all(done));
  }

  /** The schoolbook product, one row for each vector. */
  Matrix times(Matrix x) {
    long order = w.arithmetic().order();
    Matrix y = w.arithmetic().zeros(x.rows(), w.rows());
    for (int vector = 0; vector < x.rows(); vector++) {
      for (int row = 0; row < w.rows(); row++) {
        long sum = 0;
        for (int col = 0; col < w.cols(); col++) {
          sum = (sum + (long) w.get(row, col) * x.get(vector, col)) % order;
        }
        y.set(vector, row, (int) sum);
      }
    }
    return y;
  }
}
