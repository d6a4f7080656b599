package dev.outpace.cli.cluster;

import dev.outpace.client.OutpaceException;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.CoordinatorReport;
import dev.outpace.deploy.Coordinators.Outcomes;
import dev.outpace.deploy.NodeProcess;
import dev.outpace.deploy.NodeProcess.State;
import dev.outpace.runtime.Address;
import dev.outpace.v1.CoordinatorStatus;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One coordinator in a cluster's status: in its own words if it answers, or else in another's. */
record CoordinatorView(
    String id,
    long pid,
    String address,
    String state,
    String metricsUrl,
    @Nullable String host,
    @Nullable String process,
    List<String> faults,
    String detail,
    @Nullable String cause,
    List<SetAsideView> setAside) {

  record SetAsideView(String id, String model, long bytes) {}

  static List<CoordinatorView> all(
      Cluster cluster,
      Outcomes<CoordinatorReport> survey,
      CoordinatorReport witness,
      Map<String, NodeProcess> processes)
      throws IOException {
    List<CoordinatorView> views = new ArrayList<>();
    for (String name : cluster.coordinators().names()) {
      CoordinatorReport own = survey.replies().get(name);
      NodeProcess process = processes.get(name);
      CoordinatorStatus status =
          own != null
              ? own.self().toBuilder()
                  .setPid(own.status().getPid())
                  .setMetricsUrl(own.status().getMetricsUrl())
                  .setAddress(cluster.coordinators().addressOf(name).toString())
                  .build()
              : hearsay(cluster, name, witness, survey.failures().get(name), process);
      boolean dead = process != null && process.state() == State.DEAD;
      views.add(
          new CoordinatorView(
              name,
              status.getPid(),
              status.getAddress(),
              status.getState(),
              status.getMetricsUrl(),
              process == null ? null : process.host(),
              process == null ? null : ClusterView.label(process.state()),
              status.getFaultsList(),
              status.getDetail(),
              dead ? cluster.causeOfDeath(name).orElse(null) : null,
              status.getSetAsideList().stream()
                  .map(file -> new SetAsideView(file.getId(), file.getModel(), file.getBytes()))
                  .toList()));
    }
    return views;
  }

  private static CoordinatorStatus hearsay(
      Cluster cluster,
      String name,
      CoordinatorReport witness,
      @Nullable OutpaceException failure,
      @Nullable NodeProcess process)
      throws IOException {
    CoordinatorStatus.Builder seen =
        witness.status().getCoordinatorsList().stream()
            .filter(each -> each.getId().equals(name))
            .findFirst()
            .orElse(CoordinatorStatus.newBuilder().setState("unreachable").build())
            .toBuilder();
    if (process != null) {
      // Its host knows at once what the other coordinators notice only after a while.
      seen.setPid(process.pid());
      Address.recordedIn(cluster.endpoint().dir(), name)
          .ifPresent(at -> seen.setAddress(at.toString()));
      if (failure == null) {
        seen.setState("unreachable").clearDetail();
      }
    }
    if (failure != null && seen.getDetail().isEmpty()) {
      seen.setDetail("it does not answer this command");
    }
    return seen.build();
  }

  /** A sentence for each file that it has set aside. */
  Stream<String> setAsideNotices() {
    return setAside.stream()
        .map(
            file ->
                "%s has set aside a file of '%s' (%,d bytes), which the catalogue lacks although nobody is known to have dropped or replaced it; serve it with 'outpace model restore %s', or delete it with 'outpace model discard %s'."
                    .formatted(id, file.model(), file.bytes(), file.id(), file.id()));
  }

  /** Its line in the table. */
  List<String> row() {
    List<String> notes = new ArrayList<>(faults);
    Stream.of(
            process == null || process.equals("running") ? "" : "process " + process,
            Objects.toString(cause, detail),
            state.equals("unreachable") ? "" : "listens on " + address)
        .filter(note -> !note.isEmpty())
        .forEach(notes::add);
    return List.of(
        id,
        state,
        "-",
        Objects.toString(host, "-"),
        pid == 0 ? "-" : Long.toString(pid),
        metricsUrl,
        String.join("; ", notes));
  }
}
