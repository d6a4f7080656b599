package dev.outpace.lab.run;

import dev.outpace.coding.BadInputException;
import dev.outpace.deploy.Cluster;
import dev.outpace.deploy.ClusterSpec;
import dev.outpace.deploy.Compilation;
import dev.outpace.deploy.FaultSpec;
import dev.outpace.lab.experiment.Experiment;
import dev.outpace.lab.experiment.FaultPlan;
import dev.outpace.lab.experiment.Parameter;
import dev.outpace.lab.experiment.Trial;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.NodeNames;
import dev.outpace.v1.ClusterStatus;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Where an experiment runs. */
public sealed interface Testbed {
  /** The experiment with the defaults that this testbed sets. */
  Experiment adapt(Experiment experiment) throws IOException;

  /** Refuses points that cannot be run here. */
  void check(List<Trial> trials) throws IOException;

  /** A handle on a cluster for this point. */
  Cluster open(Trial trial, Observer observer) throws IOException;

  /** Clusters that last only as long as they are needed. */
  record Own(ClusterSpec spec) implements Testbed {
    @Override
    public Experiment adapt(Experiment experiment) {
      return experiment;
    }

    @Override
    public void check(List<Trial> trials) {
      for (Trial trial : trials) {
        for (FaultPlan.Timed fault : trial.faults()) {
          String node = fault.spec().node();
          if (node.startsWith("edge-") && NodeNames.parse(node) >= trial.setting().edges()) {
            throw new BadInputException(
                "A fault names %s, but there are %d edge nodes; name one of them, or raise edges."
                    .formatted(node, trial.setting().edges()));
          }
          if (NodeNames.isCoordinator(node)
              && NodeNames.coordinatorIndex(node) >= trial.coordinators()) {
            throw new BadInputException(
                "A fault names %s, but coordinators is %d; name one that there is, or raise coordinators."
                    .formatted(node, trial.coordinators()));
          }
          if (NodeNames.isCoordinator(node)
              && fault.spec().kind() == FaultSpec.Kind.WIPE
              && trial.coordinators() == 1) {
            throw new BadInputException(
                "A fault wipes the only coordinator, which would lose the models; set coordinators to 2.");
          }
        }
      }
    }

    @Override
    public Cluster open(Trial trial, Observer observer) throws IOException {
      int edges = trial.setting().edges();
      int processes = trial.edgeProcesses();
      observer.notice(
          "Starting %s, %d edge node%s%s and %d user process%s."
              .formatted(
                  trial.coordinators() == 1
                      ? "a coordinator"
                      : trial.coordinators() + " coordinators",
                  edges,
                  edges == 1 ? "" : "s",
                  processes == edges
                      ? ""
                      : processes == 1 ? " in one process" : " in " + processes + " processes",
                  trial.userProcesses(),
                  trial.userProcesses() == 1 ? "" : "es"));
      ClusterSpec sized =
          spec.withCompilation(Compilation.EAGER)
              .withCoordinators(trial.coordinators())
              .withEdges(edges)
              .withEdgeProcesses(processes)
              .withUsers(trial.setting().users());
      return Cluster.temporary(trial.threads() == 0 ? sized : sized.withThreads(trial.threads()));
    }
  }

  /** A running cluster. Its own models are left alone. */
  record Named(Endpoint endpoint) implements Testbed {
    @Override
    public Experiment adapt(Experiment experiment) throws IOException {
      try (Cluster cluster = Cluster.at(endpoint)) {
        ClusterStatus status = cluster.connection().status();
        int processes = edgeProcesses(status);
        Experiment placed =
            processes == status.getEdgesCount()
                ? experiment
                : experiment.defaultingTo(
                    Map.of(Parameter.EDGE_PROCESSES, Integer.toString(processes)));
        return placed.defaultingTo(
            Map.of(
                Parameter.COORDINATORS,
                Integer.toString(cluster.coordinators().names().size()),
                Parameter.EDGES,
                Integer.toString(status.getEdgesCount()),
                Parameter.USERS,
                Integer.toString(status.getBatchVectors()),
                Parameter.LINK,
                status.getLink()));
      }
    }

    @Override
    public void check(List<Trial> trials) throws IOException {
      try (Cluster cluster = Cluster.at(endpoint)) {
        ClusterStatus status = cluster.connection().status();
        int edges = status.getEdgesCount();
        int coordinators = cluster.coordinators().names().size();
        for (Trial trial : trials) {
          if (trial.coordinators() != coordinators) {
            throw new BadInputException(
                "The running cluster fixes its number of coordinators at %d; leave coordinators out, or let bench start its own."
                    .formatted(coordinators));
          }
          if (trial.setting().edges() != edges || trial.threads() != 0) {
            throw new BadInputException(
                "The running cluster fixes its %d edge nodes and their threads; leave edges and threads out, or let bench start its own."
                    .formatted(edges));
          }
          if (trial.edgeProcesses() != edgeProcesses(status)) {
            throw new BadInputException(
                "The running cluster has its edge nodes in %d processes; leave edge-processes out, or let bench start its own."
                    .formatted(edgeProcesses(status)));
          }
          for (FaultSpec fault : trial.faults().stream().map(FaultPlan.Timed::spec).toList()) {
            cluster.check(fault);
          }
        }
      }
    }

    /** A node that has never joined counts as a process of its own. */
    private static int edgeProcesses(ClusterStatus status) {
      return (int)
          status.getEdgesList().stream()
              .<Object>map(
                  node -> node.getIncarnation() == 0 ? node.getId() : node.getIncarnation())
              .distinct()
              .count();
    }

    @Override
    public Cluster open(Trial trial, Observer observer) throws IOException {
      return Cluster.at(endpoint);
    }
  }
}
