package dev.outpace.deploy;

import dev.outpace.client.OutpaceException;
import dev.outpace.client.OutpaceException.Reason;
import dev.outpace.client.link.Connection;
import dev.outpace.coding.Durations;
import dev.outpace.coding.matrix.Arithmetic;
import dev.outpace.coding.model.Costs;
import dev.outpace.coding.numbers.Field;
import dev.outpace.deploy.resize.Move;
import dev.outpace.deploy.resize.Replanning;
import dev.outpace.deploy.resize.Resize;
import dev.outpace.deploy.resize.Target;
import dev.outpace.runtime.wire.ModelSpecs;
import dev.outpace.v1.ClusterSurvey;
import dev.outpace.v1.DescribeRequest;
import dev.outpace.v1.ModelSpec;
import dev.outpace.v1.ModelSurvey;
import dev.outpace.v1.ResizingGrpc;
import dev.outpace.v1.SizeRequest;
import dev.outpace.v1.SurveyRequest;
import dev.outpace.v1.UsersGrpc;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** Carries out a {@link Resize} on a real cluster. */
public final class Resizer {
  /** What a restart of the coordinator causes, or a load or a drop at the same time. */
  private static final Set<Reason> PASSING =
      EnumSet.of(Reason.UNAVAILABLE, Reason.TIMEOUT, Reason.STALE, Reason.NOT_FOUND);

  /** A shorter wait is not worth a word. */
  private static final Duration QUIET = Duration.ofSeconds(5);

  /** The costs that the planner goes by. */
  public interface Calibration {
    Costs of(Arithmetic arithmetic) throws IOException;
  }

  /** The usual patience with a node or a coordinator that is absent. */
  public static final Duration PATIENCE = Duration.ofMinutes(2);

  private final Target target;
  private final Calibration calibration;
  private final Duration patience;
  private final Consumer<String> notices;

  /**
   * @param patience how long to wait for nodes or a coordinator while nothing moves
   */
  public Resizer(
      Target target, Calibration calibration, Duration patience, Consumer<String> notices) {
    this.target = target;
    this.calibration = calibration;
    this.patience = patience;
    this.notices = notices;
  }

  /** One that plans with the default costs, and says nothing. */
  static Resizer quiet(int edges) {
    return new Resizer(Target.of(edges), Costs::defaults, PATIENCE, notice -> {});
  }

  /**
   * Resizes a running cluster, and starts and stops its nodes if it is managed.
   *
   * @param change what else is to change in the settings of a managed cluster
   */
  public void resize(Cluster cluster, UnaryOperator<ClusterSpec> change) throws IOException {
    try (ResizedNodes nodes =
        cluster.managed()
            ? new ResizedFleet(cluster, change, target.edges(), notices)
            : new ForeignNodes(cluster.connection(), target.edges(), notices)) {
      run(cluster.connection(), nodes);
    }
  }

  /**
   * For a cluster that has just been started with the target's nodes, from a folder of another
   * size.
   *
   * @param old the settings that it had
   */
  void adopt(Cluster started, ClusterSpec old) throws IOException {
    Connection connection = started.connection();
    ResizedNodes nodes =
        new ResizedNodes() {
          @Override
          public void keep() throws IOException {
            started.fleet().commitAll();
          }

          @Override
          public void stop() throws IOException {
            List<String> retired = ResizedFleet.names(target.edges(), old.edges());
            ResizedFleet.retire(started.endpoint().dir(), old, retired, Set.of(), notices);
          }
        };
    if (connection.status().getSize() != target.edges() || !connection.list().isEmpty()) {
      run(connection, nodes);
    }
  }

  private void run(Connection connection, ResizedNodes nodes) throws IOException {
    Run run = new Run(connection, nodes);
    Resize resize = new Resize(target.edges(), run);
    // A cluster that is not there to begin with is not worth waiting for.
    var unused = run.survey();
    boolean done = false;
    while (!done) {
      try {
        done = resize.step(run.survey());
      } catch (OutpaceException e) {
        if (!PASSING.contains(e.reason())) {
          throw e;
        }
        run.pause("the coordinator (" + e.getMessage() + ")");
      }
    }
  }

  private final class Run implements Resize.Actions {
    private final Connection connection;
    private final ResizedNodes nodes;
    private Deadline giveUp = Deadline.after(patience);
    private Deadline speakUp = Deadline.after(QUIET);
    private String told = "";
    private long progress;

    Run(Connection connection, ResizedNodes nodes) {
      this.connection = connection;
      this.nodes = nodes;
    }

    ClusterSurvey survey() {
      SurveyRequest request = SurveyRequest.newBuilder().setEdges(target.edges()).build();
      return connection.administer(ResizingGrpc.getSurveyMethod(), request);
    }

    @Override
    public Move plan(ModelSurvey model) throws IOException {
      DescribeRequest request = DescribeRequest.newBuilder().setModel(model.getName()).build();
      ModelSpec spec =
          connection.administer(UsersGrpc.getDescribeMethod(), request).getManifest().getSpec();
      if (spec.getVersion() != model.getVersion()) {
        throw new OutpaceException(Reason.STALE, "'" + model.getName() + "' keeps changing.");
      }
      Costs costs = calibration.of(Field.parse(spec.getField()).arithmetic());
      Move move = Replanning.plan(spec, target, ModelSpecs.traits(connection.status()), costs);
      advanced();
      return move;
    }

    @Override
    public void startNodes() throws IOException {
      nodes.start();
      advanced();
    }

    @Override
    public void keepNodes() throws IOException {
      nodes.keep();
    }

    @Override
    public void setSize(SizeRequest request) {
      var unused = connection.administer(ResizingGrpc.getSetSizeMethod(), request);
      advanced();
    }

    @Override
    public void sized() throws IOException {
      nodes.sized();
    }

    @Override
    public void respread(Move move) {
      notices.accept(
          "Spreading '%s' over %s.".formatted(move.name(), Replanning.nodes(target.edges())));
      var unused = connection.administer(ResizingGrpc.getRespreadMethod(), move.request());
      move.notices().forEach(notice -> notices.accept("  " + notice));
      advanced();
    }

    @Override
    public void await(String what, long progressNow) throws IOException {
      nodes.checkStarted();
      if (progressNow != progress) {
        progress = progressNow;
        giveUp = Deadline.after(patience);
      }
      pause(what);
    }

    @Override
    public void stopNodes() throws IOException {
      nodes.stop();
    }

    void pause(String what) throws IOException {
      if (giveUp.passed()) {
        throw new IOException(
            "After %s, the resize is still waiting for %s; see 'outpace cluster status', and run it again to finish it."
                .formatted(Durations.format(patience), what));
      }
      if (speakUp.passed() && !what.equals(told)) {
        notices.accept("Waiting for " + what + ".");
        told = what;
        speakUp = Deadline.after(QUIET);
      }
      Tasks.pause();
    }

    private void advanced() {
      giveUp = Deadline.after(patience);
      speakUp = Deadline.after(QUIET);
    }
  }
}
