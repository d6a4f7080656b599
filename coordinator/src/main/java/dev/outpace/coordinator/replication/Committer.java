package dev.outpace.coordinator.replication;

import dev.outpace.coordinator.core.CoordinatorCore;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.replicas.CatalogEdit;
import dev.outpace.coordinator.core.replicas.Replica;
import dev.outpace.coordinator.storage.ModelFolder;
import dev.outpace.runtime.IoErrors;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.v1.CoordinatorStatus;
import io.grpc.BindableService;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes changes to the catalogue count: this coordinator's {@link Replica}, with the disk and the
 * sockets. Its methods block, so it is never for the loop.
 */
public final class Committer implements AutoCloseable {
  private final NettyLoop loop;
  private final CoordinatorGroup group;
  private final ModelFolder folder;
  private final FolderDisk disk;
  private final Replica replica;
  private final List<PeerDialler> diallers;
  private final GroupMonitor monitor;

  /** {@code fitness} hears, on the loop, whether clients do well to use this coordinator. */
  public Committer(
      NettyLoop loop,
      CoordinatorCore core,
      ModelFolder folder,
      CoordinatorGroup group,
      MeterRegistry registry,
      Consumer<Boolean> fitness) {
    this.loop = loop;
    this.group = group;
    this.folder = folder;
    disk = new FolderDisk(loop, folder, group);
    var options = new Replica.Membership(group.self(), group.size(), new SecureRandom());
    replica = loop.ask(() -> core.replicate(options, disk));
    diallers =
        IntStream.range(0, group.size())
            .filter(peer -> peer != group.self())
            .mapToObj(peer -> new PeerDialler(loop, group, peer, replica))
            .toList();
    monitor = new GroupMonitor(loop, core, replica, group, registry, fitness);
  }

  /** Serves what the folder holds. Call it before the port is open. */
  public void open(CoordinatorStatus identity) throws IOException {
    ModelFolder.Contents found = folder.open();
    loop.await(
        () -> {
          replica.start(identity, found.revision(), found.models());
          monitor.tick();
        });
  }

  /** What other coordinators call. */
  public List<BindableService> services() {
    return List.of(new ReplicasService(group, replica, folder));
  }

  /** The port is open. */
  public void listening(String address) {
    loop.await(
        () -> {
          replica.listensAt(address);
          diallers.forEach(PeerDialler::tick);
        });
  }

  /** Throws a {@link Refusal} if a change cannot succeed now, so that no upload is in vain. */
  public void awaitWritable(Runnable checkWanted) {
    BlockingWaits.until(loop.ask(replica::writable), checkWanted);
  }

  /**
   * Returns once the change is durable and served, or throws a {@link Refusal}.
   *
   * @param model the new version that the edit names, if any; from here on, the committer discards
   *     it from the folder if it must go
   * @param checkWanted runs now and then during a wait, and may throw to end it
   */
  public void commit(@Nullable Model model, CatalogEdit edit, Runnable checkWanted) {
    BlockingWaits.until(loop.ask(() -> replica.propose(model, edit)), checkWanted);
  }

  /** Whether this coordinator knows the catalogue. It does not block. */
  public boolean serves() {
    return monitor.serves();
  }

  /** Every coordinator, as this one sees them. */
  public List<CoordinatorStatus> statuses() {
    List<CoordinatorStatus> all = new ArrayList<>(loop.ask(replica::statuses));
    CoordinatorStatus.Builder own = all.get(group.self()).toBuilder();
    try {
      own.addAllSetAside(folder.setAside().list());
    } catch (IOException e) {
      own.setDetail("cannot list what it has set aside: " + IoErrors.describe(e));
    }
    all.set(group.self(), own.build());
    return all;
  }

  @Override
  public void close() {
    diallers.forEach(PeerDialler::close);
    disk.close();
  }
}
