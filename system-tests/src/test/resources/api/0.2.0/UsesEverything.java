import dev.outpace.client.InferOptions;
import dev.outpace.client.LoadOptions;
import dev.outpace.client.ModelInfo;
import dev.outpace.client.files.ReadOptions;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Uses every public member that release 0.2.0 added. It is compiled and never run. Do not edit it. */
class UsesEverything {
  LoadOptions load(Path schemeFile, double[] shares) {
    return LoadOptions.DEFAULT
        .withSchemeFile(schemeFile)
        .withStorage(0.4, 0.6, 0.8)
        .withStorage(shares)
        .withSpeeds(1, 2, 0.5)
        .withSpeeds(shares)
        .withTolerance(1e-7);
  }

  InferOptions infer(Consumer<String> listener) {
    return InferOptions.DEFAULT.withNotices(listener).withNotices(notice -> notice.strip());
  }

  double tolerance(ModelInfo model) {
    return model.tolerance();
  }

  ReadOptions options() {
    return ReadOptions.AUTO.withIndexColumns(1).withBits(true).asTrace();
  }
}
