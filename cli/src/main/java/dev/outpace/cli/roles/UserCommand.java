package dev.outpace.cli.roles;

import dev.outpace.cli.common.EndpointOptions;
import dev.outpace.client.link.Connection;
import dev.outpace.client.process.UserProcess;
import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.metrics.MetricsServer;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "user",
    description = {
      "Run a user process of an experiment in the foreground.",
      "bench starts these and drives them over stdin and stdout; infer sends your own vectors."
    })
public final class UserCommand implements Callable<Integer> {
  @Mixin EndpointOptions endpoint = new EndpointOptions();

  @Option(
      names = "--metrics-listen",
      paramLabel = "HOST:PORT",
      description = "Where to serve /metrics (default: a free port on loopback).")
  Address metricsListen = new Address("127.0.0.1", 0);

  @Override
  public Integer call() throws IOException {
    if (Boolean.getBoolean("outpace.terminal")) {
      throw new BadInputException(
          "A user process takes its orders from 'outpace bench', which starts it; to send your own vectors, use 'outpace infer'.");
    }
    // Whatever else prints must not get between the notes for the driver.
    System.setOut(System.err);
    try (Connection connection = Connection.open(endpoint.endpoint());
        MetricsServer metrics = MetricsServer.start(metricsListen, () -> true)) {
      new UserProcess(connection, metrics, new FileOutputStream(FileDescriptor.out))
          .serve(System.in);
    }
    return 0;
  }
}
