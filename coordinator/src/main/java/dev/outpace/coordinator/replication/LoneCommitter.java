package dev.outpace.coordinator.replication;

import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.replicas.CoordinatorState;
import dev.outpace.coordinator.core.replicas.Edit;
import dev.outpace.coordinator.core.replicas.Succession;
import dev.outpace.coordinator.storage.ModelFolder;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.v1.CoordinatorStatus;
import dev.outpace.v1.Revision;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** For a cluster's only coordinator: a change counts as soon as its own disk has it. */
public final class LoneCommitter implements Committer {
  private final NettyLoop loop;
  private final CoordinatorCore core;
  private final ModelFolder folder;
  private volatile CoordinatorStatus status = CoordinatorStatus.getDefaultInstance();

  public LoneCommitter(NettyLoop loop, CoordinatorCore core, ModelFolder folder) {
    this.loop = loop;
    this.core = core;
    this.folder = folder;
  }

  @Override
  public void open(CoordinatorStatus identity) throws IOException {
    status = identity.toBuilder().setState(CoordinatorState.READY.label()).build();
    List<Model> models = folder.open();
    Revision stored = folder.revision();
    serve(stored, stored, models);
    if (stored.getAlone()) {
      loop.await(() -> core.announce(Succession.whileAlone(stored)));
    }
  }

  @Override
  public void listening(String address) {
    status = status.toBuilder().setAddress(address).build();
  }

  @Override
  public synchronized void commit(@Nullable Model model, Edit edit, Runnable checkWanted)
      throws IOException {
    List<Model> models = Stream.ofNullable(model).toList();
    Revision before = folder.revision();
    try {
      Revision.Builder next = before.toBuilder();
      loop.await(() -> edit.applyTo(next));
      folder.store(next.build(), models);
      serve(before, next.build(), models);
    } finally {
      Revision now = folder.revision();
      Stream.concat(before.getModelsMap().values().stream(), models.stream().map(Model::version))
          .filter(version -> !now.getModelsMap().containsValue(version))
          .forEach(folder::discard);
    }
  }

  private void serve(Revision before, Revision now, List<Model> models) {
    loop.await(
        () -> {
          before.getModelsMap().keySet().stream()
              .filter(name -> !now.containsModels(name))
              .forEach(core::drop);
          models.forEach(core::publish);
          if (now.getEdges() > 0) {
            core.resize(now.getEdges());
          }
        });
  }

  @Override
  public List<CoordinatorStatus> statuses() {
    return List.of(status);
  }
}
