package dev.outpace.deploy;

import dev.outpace.client.link.Connection;
import dev.outpace.coding.BadInputException;
import dev.outpace.v1.ModelSummary;
import dev.outpace.v1.SetAsideGrpc;
import dev.outpace.v1.SetAsideRequest;
import java.io.IOException;
import java.util.List;

/** The model files that a cluster's coordinators have set aside. Several may have the same one. */
public final class SetAsideFiles {
  private final Coordinators coordinators;

  public SetAsideFiles(Cluster cluster) {
    coordinators = cluster.coordinators();
  }

  /**
   * Serves the model in this file again. Then it is stored as any other, and the file is deleted.
   *
   * @param otherName empty for the model's own
   */
  public ModelSummary restore(String id, String otherName) throws IOException {
    SetAsideRequest request = SetAsideRequest.newBuilder().setId(id).setModel(otherName).build();
    String holder = holders(id).get(0);
    ModelSummary restored;
    try (Connection connection = coordinators.connect(holder)) {
      restored = connection.administer(SetAsideGrpc.getRestoreMethod(), request).getSummary();
    }
    discard(id);
    return restored;
  }

  /** Deletes the file on every coordinator that answers. */
  public void discard(String id) throws IOException {
    SetAsideRequest request = SetAsideRequest.newBuilder().setId(id).build();
    var outcomes =
        coordinators.call(
            holders(id),
            connection -> connection.administer(SetAsideGrpc.getDiscardMethod(), request));
    if (!outcomes.failures().isEmpty()) {
      throw outcomes.failures().values().iterator().next();
    }
  }

  private List<String> holders(String id) throws IOException {
    List<String> holders =
        coordinators.survey().replies().values().stream()
            .filter(
                report ->
                    report.self().getSetAsideList().stream()
                        .anyMatch(file -> file.getId().equals(id)))
            .map(CoordinatorReport::name)
            .toList();
    if (holders.isEmpty()) {
      throw new BadInputException(
          "No coordinator that answers has set aside a file '%s'; 'outpace cluster status' lists their ids."
              .formatted(id));
    }
    return holders;
  }
}
