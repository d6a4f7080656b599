package dev.outpace.lab.run;

import dev.outpace.client.link.RemoteModel;
import dev.outpace.client.process.UserWorkload;
import dev.outpace.coding.BadInputException;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.FaultSpec;
import dev.outpace.lab.experiment.Load;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.lab.results.Row;
import dev.outpace.lab.results.RunRecord;
import dev.outpace.lab.results.Status;
import dev.outpace.runtime.wire.Emulations;
import dev.outpace.v1.EdgeStatus;
import dev.outpace.v1.Emulation;
import dev.outpace.v1.UserNote.Verdict;
import dev.outpace.v1.UserOrder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** One point of an experiment, once its models are loaded: warm-up, requests, and a last check. */
final class PointRun {
  private static final int PROGRESS_STEPS = 1000;
  private static final int LAST_CHECK_TRIES = 3;

  private final PointPlan plan;
  private final Trial trial;
  private final Cluster cluster;
  private final LoadedModels models;
  private final Journal journal;
  private final Observer observer;
  private final List<String> kernels;
  private final List<RunRecord.Fault> faults = new CopyOnWriteArrayList<>();
  private @Nullable List<RunRecord.Computed> computed;
  private RunRecord.WarmUp warmUp = new RunRecord.WarmUp(0, 0, 0, 0);

  PointRun(PointPlan plan, Cluster cluster, LoadedModels models, Journal journal, Observer observer)
      throws IOException {
    this.plan = plan;
    this.trial = plan.trial();
    this.cluster = cluster;
    this.models = models;
    this.journal = journal;
    this.observer = observer;
    this.kernels =
        cluster.connection().status().getEdgesList().stream()
            .map(EdgeStatus::getKernel)
            .filter(kernel -> !kernel.isEmpty())
            .distinct()
            .toList();
  }

  /** Gives the users their vectors and the plain products to check answers against. */
  RequestRun.Route prepare(Users users, boolean newProcesses) throws IOException {
    SplittableRandom random = new SplittableRandom(trial.seed()).split();
    UserWorkload workload = UserWorkload.of(trial.w(), trial.field(), random);
    List<RemoteModel> remote = plan.arms().stream().map(models::of).toList();
    int lanes = workload.usualLanes(remote.get(0).scaling(), random);
    int width = lanes * trial.setting().users();
    int widest = remote.stream().mapToInt(RemoteModel::maxVectors).min().orElseThrow();
    if (width > widest) {
      throw new BadInputException(
          "A batch of this W holds at most %d users; lower --users.".formatted(widest / lanes));
    }
    List<String> metrics =
        users.setUp(
            UserOrder.Setup.newBuilder()
                .addAllModels(remote.stream().map(RemoteModel::name).toList())
                .setWorkload(workload.toMessage())
                .setUsers(trial.setting().users())
                .setLanes(lanes)
                .setGateway(trial.gateway())
                .setSeed(random.nextLong())
                .build());
    if (newProcesses) {
      observer.notice(
          "Metrics: coordinator %s, %s %s"
              .formatted(
                  cluster.connection().status().getMetricsUrl(),
                  metrics.size() == 1 ? "user" : "users",
                  String.join(" ", metrics)));
    }
    return new RequestRun.Route(users, width, trial.timeout(), trial.seed());
  }

  void warmUp(RequestRun.Route route, Duration length) throws IOException {
    if (length.isZero()) {
      return;
    }
    observer.begin("Warming up", length.toMillis());
    RunRecord.WarmUp earlier = warmUp;
    List<String> errors = new ArrayList<>();
    ModelledSeries series = new ModelledSeries();
    WarmUpCalls calls = new WarmUpCalls(trial, plan.arms(), length);
    long start = System.nanoTime();
    RequestRun.run(
        route,
        Load.ONE_BY_ONE,
        calls,
        outcome -> {
          Row row =
              outcome.row(
                  trial, start, series.alone(outcome.call()), series.inPaper(outcome.call()));
          journal.add(row, false);
          calls.ended(row.ok());
          if (!row.ok() && errors.isEmpty()) {
            errors.add(row.error());
          }
          long millis = (System.nanoTime() - start) / 1_000_000;
          warmUp =
              new RunRecord.WarmUp(
                  earlier.seconds() + (double) millis / 1e3,
                  warmUp.requests() + 1,
                  warmUp.failures() + (row.ok() ? 0 : 1),
                  warmUp.wrong() + (row.status() == Status.WRONG ? 1 : 0));
          observer.reached(Math.min(millis, length.toMillis()));
        });
    observer.end();
    observer.notice(
        String.format(
            Locale.ROOT,
            "Warm-up: %d requests in %.1f s, not counted%s.",
            warmUp.requests() - earlier.requests(),
            warmUp.seconds() - earlier.seconds(),
            errors.isEmpty()
                ? ""
                : "; " + (warmUp.failures() - earlier.failures()) + " of them failed"));
    errors.forEach(first -> observer.notice("The first error in warm-up was: " + first));
  }

  @SuppressWarnings("try") // The injector works on its own thread.
  void measure(RequestRun.Route route) throws IOException {
    save(null);
    List<List<Arm>> turns = plan.turns();
    ComputedRows counter = new ComputedRows(cluster);
    counter.start();
    long origin = System.nanoTime();
    for (int turn = 0; turn < turns.size(); turn++) {
      if (turn > 0 && !trial.faults().isEmpty()) {
        // Nodes that the last turn's faults restarted are cold.
        warmUp(route, trial.warmUp());
        save(null);
        counter.start();
      }
      observer.begin(
          "Measuring"
              + plan.name()
              + (turns.size() == 1 ? "" : " (%d/%d)".formatted(turn + 1, turns.size())),
          PROGRESS_STEPS);
      Rounds rounds = new Rounds(trial, turns.get(turn));
      Runnable progress = () -> observer.reached((long) (rounds.progress() * PROGRESS_STEPS));
      try (FaultInjector unused = injector(turns.get(turn), origin);
          Recorder recorder = new Recorder(trial, origin, journal, progress)) {
        RequestRun.run(route, trial.load(), rounds, recorder);
      }
      counter.stop();
    }
    observer.end();
    faults.stream()
        .map(PointRun::sharedProcessNotice)
        .flatMap(Optional::stream)
        .distinct()
        .forEach(observer::notice);
    computed = counter.of(plan.arms(), models);
    save(new RunRecord.Models(models.count(), lostModels(route)));
  }

  private static Optional<String> sharedProcessNotice(RunRecord.Fault fault) {
    return Optional.ofNullable(fault.nodes())
        .filter(nodes -> nodes.size() > 1 && !fault.repair() && !fault.node().equals(FaultSpec.ALL))
        .map(
            nodes ->
                "'%s %s' took a whole process: %s."
                    .formatted(fault.kind(), fault.node(), String.join(", ", nodes)));
  }

  private @Nullable FaultInjector injector(List<Arm> arms, long originNanos) {
    if (trial.faults().isEmpty()) {
      return null;
    }
    return new FaultInjector(
        cluster,
        trial.faults(),
        originNanos,
        trial.load().interleaved() ? null : arms.get(0).variant(),
        fault -> {
          faults.add(fault);
          try {
            save(null);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  /**
   * Asks every model again, without delays or links of its own, and names those that give no right
   * answer.
   */
  private List<String> lostModels(RequestRun.Route route) throws IOException {
    Emulation calm =
        Emulations.of(
            trial.setting().withLinks(List.of()), new long[trial.setting().edges()], false);
    // The experiment's own timeout may be too short on purpose.
    Duration patience = route.timeout().plusSeconds(10);
    List<Arm> silent = new ArrayList<>(plan.arms());
    for (int attempt = 0; attempt < LAST_CHECK_TRIES && !silent.isEmpty(); attempt++) {
      Iterator<Arm> arms = List.copyOf(silent).iterator();
      RequestRun.run(
          new RequestRun.Route(route.users(), route.batchVectors(), patience, route.seed()),
          Load.ONE_BY_ONE,
          elapsed -> arms.hasNext() ? new Call(arms.next(), 1, calm) : null,
          outcome -> {
            if (outcome.verdict().getStatus() == Verdict.Status.OK) {
              silent.remove(outcome.call().arm());
            }
          });
    }
    return silent.stream().map(Arm::design).distinct().map(design -> design.scheme()).toList();
  }

  private void save(RunRecord.@Nullable Models checked) throws IOException {
    journal.put(plan.record(kernels, warmUp, List.copyOf(faults), computed, checked));
  }
}
