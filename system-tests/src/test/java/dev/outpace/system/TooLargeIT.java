package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.outpace.client.LoadOptions;
import dev.outpace.client.MatrixSource;
import dev.outpace.client.OutpaceClient;
import dev.outpace.coding.numbers.Field;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A W that the nodes have no room for is refused before it is read or sent. */
@Tag("slow")
class TooLargeIT {
  @TempDir static Path dir;
  private static Outpace.Running cluster;
  private static OutpaceClient client;

  @BeforeAll
  static void start() throws IOException {
    var up = Outpace.command("cluster", "up", "--edges", 3, "--dir", dir);
    Outpace.run(up, Map.of("OUTPACE_EDGE_JAVA_OPTS", "-Xmx64m")).ok();
    cluster = new Outpace.Running(dir);
    client = OutpaceClient.connect(dir);
  }

  @AfterAll
  static void stop() {
    client.close();
    cluster.close();
  }

  /** A square W of one value, which counts the rows that are read. */
  private static final class Counted implements MatrixSource {
    private final double value;
    private int rowsRead;

    Counted(double value) {
      this.value = value;
    }

    @Override
    public int rows() {
      return 100_000;
    }

    @Override
    public int cols() {
      return 100_000;
    }

    @Override
    public void read(RowVisitor visitor) throws IOException {
      double[] values = new double[cols()];
      Arrays.fill(values, value);
      for (int row = 0; row < rows(); row++) {
        rowsRead++;
        if (!visitor.visit(row, values)) {
          return;
        }
      }
    }
  }

  @Test
  void theJavaClientReadsNoMoreThanShowsTheField() {
    Counted named = new Counted(2);
    Counted whole = new Counted(2);
    Counted bits = new Counted(1);

    assertThatThrownBy(() -> client.load("m", named, LoadOptions.DEFAULT.withField("real")))
        .hasMessageContainingAll("stored dense", "field real", "-Xmx");
    assertThatThrownBy(() -> client.load("m", whole, LoadOptions.DEFAULT))
        .hasMessageContaining("field int");
    assertThatThrownBy(() -> client.load("m", bits, LoadOptions.DEFAULT))
        .hasMessageContaining("field gf2");

    assertThat(named.rowsRead).isZero();
    assertThat(whole.rowsRead).isOne();
    assertThat(bits.rowsRead).isLessThan(100);
  }

  @Test
  void theFieldOfASparseFileComesFromItsEntries(@TempDir Path files) throws IOException {
    Path w =
        Files.writeString(
            files.resolve("W.mtx"),
            "%%MatrixMarket matrix coordinate real general\n100000 100000 2\n1 1 1\n100000 9 0.5\n");

    Outpace.Result refused = Outpace.run("model", "load", "m", w, "--dir", dir);

    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.err()).contains("stored dense", "38,147 MiB in the field real");
  }

  @Test
  void theStorageThatARefusalNamesFits() {
    Weights w = new Weights(Field.INT, 7000, 2048, 1);
    LoadOptions copies = LoadOptions.DEFAULT.withScheme("replication");

    String refusal = assertThatThrownBy(() -> client.load("m", w, copies)).actual().getMessage();
    Matcher storage = Pattern.compile("stored dense.*--storage (0\\.\\d+)").matcher(refusal);
    assertThat(storage.find()).as(refusal).isTrue();

    client.load("m", w, copies.withStorage(Double.parseDouble(storage.group(1))));
    double[][] x = w.vectors(1);
    assertThat(client.infer("m", x[0])).isEqualTo(w.times(x)[0]);
    client.drop("m");
  }
}
