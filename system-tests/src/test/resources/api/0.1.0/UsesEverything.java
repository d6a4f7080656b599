import dev.outpace.client.InferOptions;
import dev.outpace.client.LoadOptions;
import dev.outpace.client.MatrixSource;
import dev.outpace.client.ModelInfo;
import dev.outpace.client.OutpaceClient;
import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.client.files.MatrixFile;
import dev.outpace.client.files.MatrixFiles;
import dev.outpace.client.files.ReadOptions;
import dev.outpace.client.files.ValueType;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.numbers.Field;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Uses every public member of release 0.1.0. It is compiled and never run. Do not edit it. */
class UsesEverything implements MatrixSource {
  @Override
  public int rows() {
    return 1;
  }

  @Override
  public int cols() {
    return 1;
  }

  @Override
  public void read(RowVisitor visitor) throws IOException {
    boolean more = visitor.visit(0, new double[] {1});
  }

  /** Declares no exception, since the client throws no checked ones. */
  void client(Path path, double[] x, double[][] matrix) {
    LoadOptions load = LoadOptions.DEFAULT.withScheme("bd-ir").withStorage(0.6).withField("int");
    InferOptions infer =
        InferOptions.DEFAULT.withTimeout(Duration.ofSeconds(1)).withDecodeAtUser(true);
    try (OutpaceClient local = OutpaceClient.connect(path);
        OutpaceClient remote = OutpaceClient.connect("host:7400", path);
        OutpaceClient plain = OutpaceClient.connectInsecure("host:7400", path)) {
      local.load("w", matrix, load);
      local.load("w", path, load);
      local.load("w", this, load);
      List<ModelInfo> models = local.models();
      double[] y = local.infer("w", x);
      y = local.infer("w", x, infer);
      double[][] all = local.inferAll("w", matrix, infer);
      CompletableFuture<double[]> later = local.inferAsync("w", x, infer);
      local.drop("w");
    } catch (OutpaceException e) {
      Reason reason = e.reason();
      throw new OutpaceException(reason, "again");
    }
  }

  void model(ModelInfo model) {
    int[] shape = {model.rows(), model.cols()};
    String[] words = {model.name(), model.field(), model.scheme(), model.toString()};
  }

  void constants() {
    Reason[] reasons = {
      Reason.BAD_INPUT, Reason.NOT_FOUND, Reason.DENIED, Reason.UNAVAILABLE, Reason.OVERLOADED,
      Reason.TIMEOUT, Reason.STALE, Reason.FAILED, Reason.valueOf("FAILED"), Reason.values()[0]
    };
    ValueType[] types = {
      ValueType.BIT, ValueType.INT64, ValueType.FLOAT64, ValueType.valueOf("BIT"),
      ValueType.values()[0], ValueType.of(Field.GF2), ValueType.of(Field.INT),
      ValueType.of(Field.REAL)
    };
  }

  ReadOptions options() {
    return ReadOptions.AUTO
        .withTensor("weights")
        .withHeader(true)
        .withRowNames(true)
        .withDelimiter(';')
        .withDecimalComma(true)
        .withEncoding(StandardCharsets.UTF_8)
        .withSkipLines(1)
        .withFlagPrefix("W=");
  }

  void describe(MatrixFile file, double[][] columns) {
    MatrixSource[] sources = {file, MatrixFiles.ofColumns(columns)};
    int[] shape = {file.rows(), file.cols(), sources[1].rows(), sources[1].cols()};
    boolean vector = file.oneDimensional();
    String format = file.format();
    List<String> notices = file.notices();
    List<String> names = file.rowNames();
  }

  /** Each call has a catch of its own, which compiles only while that call can throw. */
  void files(Path path, MatrixFile file, MatrixSource source, RowVisitor visitor) {
    List<String> labels;
    double[][] values;
    try { file = MatrixFiles.open(path); } catch (IOException | BadInputException e) {}
    try { file = MatrixFiles.open(path, options()); } catch (IOException e) {}
    try { labels = MatrixFiles.readLabels(path); } catch (IOException e) {}
    try { labels = MatrixFiles.readLabels(path, options()); } catch (IOException e) {}
    try { MatrixFiles.checkWritable(path); } catch (IOException e) {}
    try { MatrixFiles.write(path, source, ValueType.BIT, false); } catch (IOException e) {}
    try { values = file.toRows(); } catch (IOException e) {}
    try { values = file.toColumns(); } catch (IOException e) {}
    try { file.read((row, entries) -> row < entries.length); } catch (IOException e) {}
    try { source.read(visitor); } catch (IOException e) {}
    try { visitor.visit(0, new double[1]); } catch (IOException e) {}
  }
}
