package dev.outpace.coordinator.replication;

import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.replicas.Edit;
import dev.outpace.coordinator.core.replicas.Replica;
import dev.outpace.coordinator.storage.ModelFolder;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.v1.CoordinatorStatus;
import dev.outpace.v1.Revision;
import io.grpc.BindableService;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** For one coordinator of several: its {@link Replica}, with the disk and the sockets. */
public final class GroupCommitter implements Committer {
  private final NettyLoop loop;
  private final Group group;
  private final ModelFolder folder;
  private final FolderDisk disk;
  private final Replica replica;
  private final List<PeerDialler> diallers;
  private final GroupMonitor monitor;

  /** {@code fitness} hears, on the loop, whether clients do well to use this coordinator. */
  public GroupCommitter(
      NettyLoop loop,
      CoordinatorCore core,
      ModelFolder folder,
      Group group,
      MeterRegistry registry,
      Consumer<Boolean> fitness) {
    this.loop = loop;
    this.group = group;
    this.folder = folder;
    disk = new FolderDisk(loop, folder, group);
    var options = new Replica.Options(group.self(), group.members().size(), new SecureRandom());
    replica = loop.ask(() -> core.replicate(options, disk));
    diallers =
        IntStream.range(0, group.members().size())
            .filter(peer -> peer != group.self())
            .mapToObj(peer -> new PeerDialler(loop, group, peer, replica))
            .toList();
    monitor = new GroupMonitor(loop, core, replica, group, registry, fitness);
  }

  @Override
  public void open(CoordinatorStatus identity) throws IOException {
    List<Model> models = folder.open();
    Revision stored = folder.revision();
    loop.await(
        () -> {
          replica.start(identity, stored, models);
          monitor.tick();
        });
  }

  @Override
  public List<BindableService> services() {
    return List.of(new ReplicasService(group, replica, folder));
  }

  @Override
  public void listening(String address) {
    loop.await(
        () -> {
          replica.listensAt(address);
          diallers.forEach(PeerDialler::tick);
        });
  }

  @Override
  public void awaitWritable(Runnable checkWanted) {
    Waits.until(loop.ask(replica::writable), checkWanted);
  }

  @Override
  public void commit(@Nullable Model model, Edit edit, Runnable checkWanted) {
    Waits.until(loop.ask(() -> replica.propose(model, edit)), checkWanted);
  }

  @Override
  public boolean serves() {
    return monitor.serves();
  }

  @Override
  public List<CoordinatorStatus> statuses() {
    return loop.ask(replica::statuses);
  }

  @Override
  public void close() {
    diallers.forEach(PeerDialler::close);
    disk.close();
  }
}
