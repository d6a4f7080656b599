package dev.outpace.cli.roles;

import dev.outpace.cli.cluster.ClusterOptions;
import dev.outpace.cli.common.AccessOptions;
import dev.outpace.cli.common.Console;
import dev.outpace.cli.common.DelayOption;
import dev.outpace.coding.BadInputException;
import dev.outpace.coding.model.Link;
import dev.outpace.coordinator.Coordinator;
import dev.outpace.coordinator.CoordinatorConfig;
import dev.outpace.coordinator.core.batch.Batching;
import dev.outpace.coordinator.replication.CoordinatorGroup;
import dev.outpace.deploy.Certificates;
import dev.outpace.deploy.ClusterSpec;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Limits;
import java.io.IOException;
import java.nio.file.Files;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code outpace coordinator}. */
@Command(name = "coordinator", description = "Run a coordinator in the foreground.")
public final class CoordinatorCommand implements Callable<Integer> {
  enum Pace {
    PAPER,
    OFF
  }

  @Mixin AccessOptions access = new AccessOptions();
  @Mixin RoleOptions role = new RoleOptions();
  @Mixin GroupOptions coordinators = new GroupOptions();

  @Option(names = "--edges", paramLabel = "N", description = "Edge nodes, e (default: 5).")
  int edges = 5;

  @Option(names = "--users", paramLabel = "N", description = ClusterOptions.USERS_HELP)
  @Nullable Integer users;

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description = "Where to listen (default: loopback, on the last port if it is free).")
  Address listen = new Address("127.0.0.1", 0);

  @Option(
      names = "--advertise",
      paramLabel = "HOST",
      description = "The host that others should dial (default: that of --listen).")
  @Nullable String advertise;

  @Option(names = "--window", paramLabel = "DURATION", description = ClusterOptions.WINDOW_HELP)
  @Nullable Duration window;

  @Option(
      names = "--delay",
      paramLabel = "SPEC",
      description = "Injected straggling, Lambda, such as exp:30ms (default: none).")
  String delay = "none";

  @Mixin DelayOption trace = new DelayOption();

  @Option(
      names = "--pace",
      paramLabel = "paper|off",
      description = "Emulate the paper's compute speed, delta, and downlink (default: off).")
  Pace pace = Pace.OFF;

  @Option(names = "--link", paramLabel = "RATE:DELAY", description = ClusterOptions.LINK_HELP)
  String link = "none";

  @Option(names = "--seed", paramLabel = "N", description = "Seeds the delays (default: random).")
  @Nullable Long seed;

  @Override
  public Integer call() throws IOException, InterruptedException {
    requireRange("--edges", edges, Limits.EDGES);
    int planned = users == null ? ClusterSpec.DEFAULT.users() : users;
    requireRange("--users", planned, Limits.BATCH_VECTORS);
    Batching batching =
        users == null && window == null
            ? Batching.EAGER
            : Batching.fixed(
                planned, (window == null ? ClusterSpec.USUAL_WINDOW : window).toNanos());
    List<Link> links = link.equals("none") ? List.of() : Link.parseAll(link, edges);
    access.folder.dir = RoleOptions.following(access.folder.dir);
    Credentials credentials = access.credentials();
    CoordinatorGroup group = coordinators.group(access);
    boolean needsTls = !access.insecure && !listen.isLoopback();
    if (group.self() > 0) {
      GroupOptions.awaitCredentials(credentials, needsTls);
    } else if (needsTls) {
      Certificates.ensure(credentials);
    }
    long delaySeed = seed != null ? seed : new SecureRandom().nextInt(Integer.MAX_VALUE);
    if (!delay.equals("none")) {
      Console.notice("The delays are " + delay + ", with --seed " + delaySeed + ".");
    }
    return role.serve(
        new Coordinator(
            new CoordinatorConfig(
                access.folder.dir,
                credentials,
                !access.insecure && Files.exists(credentials.certificate()),
                listen,
                advertise != null ? advertise : listen.reachableHost(),
                role.metricsListen,
                edges,
                planned,
                batching,
                trace.parse(delay, edges),
                pace == Pace.PAPER,
                delaySeed,
                links,
                group)),
        access.folder.dir.resolve(group.name()));
  }

  private static void requireRange(String flag, int value, int most) {
    if (value < 1 || value > most) {
      throw new BadInputException(
          "%s is %d; give a number from 1 to %d.".formatted(flag, value, most));
    }
  }
}
