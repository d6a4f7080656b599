package dev.outpace.coordinator.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.coding.code.CodeSpec;
import dev.outpace.coding.code.IdentitySpec;
import dev.outpace.coding.code.lt.LtSpec;
import dev.outpace.coding.code.reedsolomon.BlocksSpec;
import dev.outpace.coding.code.reedsolomon.ReedSolomonSpec;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coding.matrix.PrimeMatrix;
import dev.outpace.coding.numbers.Field;
import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.Design;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.runtime.store.DamagedFileException;
import dev.outpace.runtime.store.PendingFile;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.ScalingSpec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each W here has several strips, and is too large to be encoded from the heap. */
class StoredModelTest {
  private static final int ROWS = 617;
  private static final ScalingSpec SCALING = ScalingSpec.newBuilder().setMaxRowSum(5).build();
  private static final Design BLOCKS = design(new BlocksSpec(10, 12, 64), 6);
  private static final Design COPIES = design(new IdentitySpec(618), 412);

  private final SplittableRandom random = new SplittableRandom(1);
  private final Matrix w = partlySmall();

  @TempDir Path dir;
  private ModelFiles files;

  @BeforeEach
  void open() throws IOException {
    files = new ModelFiles(dir);
  }

  @ParameterizedTest
  @EnumSource(names = {"GF2", "INT"})
  void shardsAndChecksAreThoseOfTheWholeMatrix(Field field) throws IOException {
    Matrix source = field == Field.INT ? w : field.arithmetic().random(ROWS, 28_003, random);
    for (Design design :
        List.of(
            BLOCKS,
            COPIES,
            design(new LtSpec(ROWS, 750, 30, 0.05, 1), 500),
            design(new ReedSolomonSpec(39, 42), 28))) {
      try (StoredModel stored = write(field, source, design, 1)) {
        Model model = stored.prepare(LoadProgress.NONE);
        assertShards(stored, model, source);
        assertThat(stored.sentShare()).isEqualTo(1);
        // The load's rows are gone now, so this is a repair.
        assertThat(shard(stored, model, 1, 77)).isEqualTo(queue(model, source, 1, 77));
      }
    }
    assertThat(dir).isEmptyDirectory();
  }

  @Test
  void aRestartReadsTheChecksUnlessTheyAreDamagedOrOfAnotherVersion() throws IOException {
    Path checks = dir.resolve("m.checks");
    Matrix secret = commit(1);
    byte[] first = Files.readAllBytes(checks);
    assertThat(reopen()).isEqualTo(secret);

    Files.write(checks, Arrays.copyOf(first, first.length - 1));
    Matrix remade = reopen();
    assertThat(remade).isNotEqualTo(secret).isEqualTo(reopen());

    commit(2);
    Files.write(checks, first);
    assertThat(reopen()).isNotEqualTo(secret);

    files.delete("m");
    assertThat(dir).isEmptyDirectory();
  }

  @Test
  void aVersionThatIsNotCommittedChangesNothing() throws IOException {
    Matrix secret = commit(1);
    try (StoredModel next = write(Field.INT, w, COPIES, 2);
        ModelWriter unfinished = files.create(spec(Field.INT, w, COPIES, 3))) {
      next.prepare(LoadProgress.NONE);
      unfinished.add(w.rowRange(0, 400));
      assertThatThrownBy(() -> unfinished.add(w)).isInstanceOf(IllegalArgumentException.class);
    }
    assertThat(reopen()).isEqualTo(secret);
    try (Stream<Path> left = Files.list(dir)) {
      assertThat(left).containsOnly(dir.resolve("m.model"), dir.resolve("m.checks"));
    }
  }

  @Test
  void aCopyAndANewDesignHoldTheSameW(@TempDir Path other) throws IOException {
    ModelFiles peer = new ModelFiles(other);
    try (StoredModel stored = write(Field.INT, w, BLOCKS, 1);
        PendingFile copy = new PendingFile(peer.file("m"))) {
      for (long at = 0; at < stored.fileSize(); at += 700_000) {
        copy.out().write(stored.fileBytes(at, 700_000));
      }
      try (StoredModel adopted = peer.adopt(copy);
          StoredModel spread =
              peer.redesign(
                  adopted,
                  ModelSpec.newBuilder().setName("m").setDesign(Designs.pack(COPIES)).build(),
                  9)) {
        assertThat(adopted.manifest()).isEqualTo(stored.manifest());
        assertThat(stored.fileSize()).isBetween(1_700_000L, 1_710_000L);
        assertThat(spread.version()).isEqualTo(9);
        assertThat(spread.manifest().getScaling()).isEqualTo(SCALING);
        assertThat(spread.rows(0, ROWS)).isEqualTo(w);
        assertShards(spread, spread.prepare(LoadProgress.NONE), w);
      }
    }
  }

  @Test
  void damageSinceTheStartIsNotSentToANode() throws IOException {
    commit(1);
    try (StoredModel stored = files.open(files.file("m"))) {
      Model model = stored.prepare(LoadProgress.NONE);
      byte[] bytes = Files.readAllBytes(files.file("m"));
      bytes[bytes.length / 2] ^= 1;
      Files.write(files.file("m"), bytes);

      assertThatThrownBy(() -> shard(stored, model, 0, 0)).isInstanceOf(DamagedFileException.class);
    }
  }

  @Test
  void progressOnlyRisesAndCanCallTheWorkOff() throws IOException {
    List<Double> shares = new ArrayList<>();
    try (StoredModel stored = write(Field.INT, w, BLOCKS, 1);
        StoredModel dropped = write(Field.INT, w, BLOCKS, 2)) {
      stored.prepare(shares::add);
      assertThat(shares).isSorted().hasSizeGreaterThan(10).endsWith(1.0);

      Refusal off = Refusal.invalid("Called off.");
      assertThatThrownBy(
              () ->
                  dropped.prepare(
                      share -> {
                        throw off;
                      }))
          .isSameAs(off);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"GF2", "INT"})
  void bandsOfColumnsAreReadBackAsRows(Field field) throws IOException {
    Matrix matrix = field.arithmetic().random(1500, 203, random);
    Matrix read = field.arithmetic().zeros(1500, 203);
    try (var scratch = new ScratchMatrix(dir, new StoredShape(field.arithmetic(), 1500, 203))) {
      for (int row : new int[] {1000, 0, 500}) {
        for (int col = 0; col < 203; col += 64) {
          scratch.write(
              row, col, matrix.rowRange(row, row + 500).columnRange(col, Math.min(203, col + 64)));
        }
      }
      scratch.read(0, 7, read, 0, new ReusedBuffer());
      scratch.read(7, 1493, read, 7, new ReusedBuffer());
    }
    assertThat(read).isEqualTo(matrix);
  }

  /** The first strip takes 16 bits an entry. One entry of the second is just too large for that. */
  private Matrix partlySmall() {
    Matrix matrix = Field.INT.arithmetic().random(ROWS, 901, random);
    for (int row = 0; row < 590; row++) {
      for (int col = 0; col < matrix.cols(); col++) {
        matrix.set(row, col, PrimeMatrix.residue(random.nextInt(-32_768, 32_768)));
      }
    }
    matrix.set(400, 7, 32_768);
    return matrix;
  }

  /** Stores a version, and returns the secret of its answer's check. */
  private Matrix commit(long version) throws IOException {
    try (StoredModel stored = write(Field.INT, w, BLOCKS, version)) {
      Model model = stored.prepare(LoadProgress.NONE);
      stored.commit();
      return model.answerCheck().weights();
    }
  }

  private Matrix reopen() throws IOException {
    try (StoredModel stored = files.open(files.file("m"))) {
      Model model = stored.prepare(LoadProgress.NONE);
      assertShards(stored, model, w);
      return model.answerCheck().weights();
    }
  }

  private void assertShards(StoredModel stored, Model model, Matrix source) throws IOException {
    Matrix x = source.arithmetic().random(1, source.cols(), random);
    assertThat(model.answerCheck().accepts(x, x.timesTransposed(source))).isTrue();
    for (int node = 0; node < model.design().edges(); node++) {
      Matrix queue = queue(model, source, node, 0);
      assertThat(shard(stored, model, node, 0)).isEqualTo(queue);
      Matrix products = x.timesTransposed(queue.rowRange(0, model.stepRows()));
      assertThat(model.queueCheck(node).accepts(x, products)).isTrue();
      products.set(0, 3, products.get(0, 3) == 0 ? 1 : 0);
      assertThat(model.queueCheck(node).accepts(x, products)).isFalse();
    }
  }

  private static Matrix queue(Model model, Matrix source, int node, int from) {
    Matrix rows = model.decoder().code().encode(source, Assignment.of(model.design()).queue(node));
    return rows.rowRange(from, rows.rows());
  }

  private static Matrix shard(StoredModel stored, Model model, int node, int from)
      throws IOException {
    Matrix rows = model.arithmetic().zeros(model.queueRows(node) - from, model.scaling().cols());
    try (ShardReader reader = stored.shard(model, node)) {
      reader.seek(from);
      for (int row = 0; reader.hasNext(); ) {
        Matrix strip = reader.nextStrip();
        rows.copyRows(row, strip, 0, strip.rows());
        row += strip.rows();
      }
      reader.sent();
    }
    return rows;
  }

  /** In pieces that do not end where strips do. */
  private StoredModel write(Field field, Matrix source, Design design, long version)
      throws IOException {
    try (ModelWriter writer = files.create(spec(field, source, design, version))) {
      writer.add(Matrices.pack(source.rowRange(0, 5)));
      writer.add(source.rowRange(5, ROWS));
      return writer.finish(SCALING);
    }
  }

  private static ModelSpec spec(Field field, Matrix source, Design design, long version) {
    return ModelSpec.newBuilder()
        .setName("m")
        .setVersion(version)
        .setField(field.label())
        .setCols(source.cols())
        .setDesign(Designs.pack(design))
        .build();
  }

  private static Design design(CodeSpec code, int queue) {
    int needed = code.sourceSymbols();
    return new Design(
        "test", ROWS, 3, code, new CyclicLayout(queue), new CountsRule(needed, needed, true), null);
  }
}
