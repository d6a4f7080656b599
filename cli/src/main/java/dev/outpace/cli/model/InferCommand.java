package dev.outpace.cli.model;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.EndpointOptions;
import dev.outpace.cli.common.FileOptions;
import dev.outpace.client.files.MatrixFile;
import dev.outpace.client.link.Connection;
import dev.outpace.client.link.RemoteModel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code outpace infer}. */
@Command(name = "infer", description = "Compute Y = W X with a loaded model.")
public final class InferCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "NAME", description = "The model.")
  String name = "";

  @Parameters(index = "1", paramLabel = "X", description = "An r x u matrix file, or a vector.")
  Path file = Path.of("");

  @Mixin OutputFlags output = new OutputFlags();
  @Mixin InferFlags flags = new InferFlags();
  @Mixin FileOptions files = new FileOptions();
  @Mixin EndpointOptions cluster = new EndpointOptions();

  @Override
  public Integer call() throws IOException {
    MatrixFile x = FileOptions.open(file, files.forInput());
    try (Connection connection = Connection.open(cluster.endpoint())) {
      RemoteModel model = connection.describe(name, flags.connectTimeout());
      flags.check(x, model.rows(), model.cols());
      RowNames kept = new RowNames(cluster.access.folder.dir);
      output.prepare(model.rows(), x.cols(), () -> kept.of(model), files);
      Answers answers = flags.infer(connection, model, x);
      if (model.fieldByValues()) {
        Console.notice(model.scaling().field().reminder(name));
      }
      output.emit(answers);
    }
    return 0;
  }
}
