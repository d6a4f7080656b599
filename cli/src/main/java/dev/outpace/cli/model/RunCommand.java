package dev.outpace.cli.model;

import dev.outpace.cli.cluster.ClusterOptions;
import dev.outpace.cli.common.DirOption;
import dev.outpace.cli.common.FileOptions;
import dev.outpace.client.files.MatrixFile;
import dev.outpace.client.link.RemoteModel;
import dev.outpace.coding.numbers.Field;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.Compilation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code outpace run}. */
@Command(name = "run", description = "Start a cluster, compute Y = W X on it, and stop it.")
public final class RunCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "W", description = "A k x r matrix file.")
  Path modelFile = Path.of("");

  @Parameters(index = "1", paramLabel = "X", description = "An r x u matrix file, or a vector.")
  Path inputFile = Path.of("");

  @Mixin OutputFlags output = new OutputFlags();
  @Mixin InferFlags request = new InferFlags();
  @Mixin LoadFlags load = new LoadFlags();
  @Mixin ClusterOptions nodes = new ClusterOptions();
  @Mixin FileOptions files = new FileOptions();

  /** Only a calibration is read from it; the cluster lives in a temporary folder. */
  @Mixin DirOption folder = new DirOption();

  @Override
  public Integer call() throws IOException {
    var unused = load.request();
    MatrixFile w = FileOptions.open(modelFile, files.forModel());
    MatrixFile x = FileOptions.open(inputFile, files.forInput());
    request.check(x, w.rows(), w.cols());
    output.prepare(w.rows(), x.cols(), w::rowNames, files);

    try (Cluster cluster = Cluster.temporary(nodes.spec().withCompilation(Compilation.LAZY))) {
      Field field = load.field(cluster.connection(), w, x);
      RemoteModel model =
          load.load(cluster.connection(), "run", w, field, request.site(), folder.dir).model();
      output.emit(request.infer(cluster.connection(), model, x));
    }
    return 0;
  }
}
