package dev.outpace.coordinator.replication;

import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.storage.ModelFolder;
import dev.outpace.coordinator.storage.StoredModel;
import dev.outpace.runtime.Endpoint;
import dev.outpace.runtime.rpc.NettyLoop;
import dev.outpace.runtime.store.PendingFile;
import dev.outpace.v1.CopyRequest;
import dev.outpace.v1.FilePart;
import dev.outpace.v1.ReplicasGrpc;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.util.Iterator;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Brings one version's file from another coordinator, and checks it as a stored one is checked. */
final class ModelCopy {
  private static final long TICK_NANOS = 1_000_000_000;
  private static final int SILENT_TICKS = 20;

  private final NettyLoop loop;
  private final ModelFolder folder;
  private final Endpoint source;
  private final long version;
  private final AtomicInteger silentTicks = new AtomicInteger();
  private volatile @Nullable PeerConnection connection;
  private volatile @Nullable String brokenOff;

  ModelCopy(NettyLoop loop, ModelFolder folder, Endpoint source, long version) {
    this.loop = loop;
    this.folder = folder;
    this.source = source;
    this.version = version;
  }

  /** Blocks. The version is then in the folder, uncommitted. A failure leaves nothing behind. */
  Model run() throws IOException {
    StoredModel stored = download();
    try {
      if (stored.version() != version) {
        throw new IOException("the other coordinator sent another version");
      }
      Model model = stored.prepare(share -> {});
      folder.add(stored);
      return model;
    } catch (IOException | RuntimeException e) {
      stored.close();
      throw e;
    }
  }

  private StoredModel download() throws IOException {
    try (PeerConnection opened = PeerConnection.open(source, loop)) {
      connection = opened;
      checkWanted();
      loop.run(this::tick);
      return receive(
          ReplicasGrpc.newBlockingStub(opened.calls())
              .copy(CopyRequest.newBuilder().setVersion(version).build()));
    } catch (StatusRuntimeException e) {
      checkWanted();
      throw new IOException(PeerConnection.describe(e.getStatus()), e);
    } finally {
      connection = null;
    }
  }

  private StoredModel receive(Iterator<FilePart> parts) throws IOException {
    FilePart first = parts.next();
    PendingFile file = new PendingFile(folder.files().file(first.getModel()));
    try {
      first.getPiece().writeTo(file.out());
      while (parts.hasNext()) {
        parts.next().getPiece().writeTo(file.out());
        silentTicks.set(0);
      }
      return folder.files().adopt(file);
    } catch (IOException | RuntimeException e) {
      file.discard();
      throw e;
    }
  }

  private void checkWanted() throws IOException {
    if (brokenOff != null) {
      throw new IOException(brokenOff);
    }
  }

  private void tick() {
    if (silentTicks.incrementAndGet() > SILENT_TICKS) {
      breakOff("the transfer has gone silent");
    } else if (connection != null) {
      loop.after(TICK_NANOS, this::tick);
    }
  }

  /** For any thread. A file that has wholly arrived is still checked and delivered. */
  void breakOff(String cause) {
    brokenOff = cause;
    PeerConnection current = connection;
    if (current != null) {
      current.close();
    }
  }
}
