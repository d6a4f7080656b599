package dev.outpace.cli.cluster;

import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.DirOption;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.ClusterSpec;
import dev.outpace.deploy.Resizer;
import dev.outpace.deploy.resize.Target;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "up",
    description = {
      "Start the nodes that are not running, and return once all are ready.",
      "A flag that is left out keeps the value that DIR was last started with.",
      "If DIR has models and another --edges is given, they are spread over the new nodes."
    })
final class ClusterUpCommand implements Callable<Integer> {
  @Mixin DirOption folder = new DirOption();
  @Mixin ClusterOptions options = new ClusterOptions();

  @Option(names = "--insecure", description = "Go without TLS, even beyond loopback.")
  boolean insecure;

  @Option(names = "--json", description = "Print the status as JSON.")
  boolean json;

  @Override
  public Integer call() throws IOException {
    ClusterSpec recorded = ClusterSpec.recordedIn(folder.dir).orElse(ClusterSpec.DEFAULT);
    ClusterSpec spec = options.spec(recorded).withInsecure(insecure || recorded.insecure());
    Resizer resizer =
        ClusterResizeCommand.resizer(Target.of(spec.edges()), folder.dir, Resizer.PATIENCE);
    try (Cluster cluster = Cluster.up(folder.dir, spec, resizer)) {
      if (!spec.delay().equals("none")) {
        long seed = ClusterSpec.recordedIn(folder.dir).flatMap(ClusterSpec::seed).orElseThrow();
        Console.notice("Delays are %s, with seed %d.".formatted(spec.delay(), seed));
      }
      spec.link().ifPresent(link -> Console.notice("Links are emulated as " + link + "."));
      ClusterView.of(cluster).print(json);
    }
    return 0;
  }
}
