package dev.outpace.client.link;

import dev.outpace.client.MatrixSource;
import dev.outpace.runtime.wire.LoadParts;
import dev.outpace.v1.LoadPart;
import dev.outpace.v1.LoadReply;
import dev.outpace.v1.Manifest;
import dev.outpace.v1.ModelSpec;
import java.io.IOException;
import java.util.function.DoubleConsumer;

/** Streams W to the coordinator a strip at a time, so that it is never held whole. */
final class Upload {
  /** Roughly how much of a load's time has passed when W has been sent. */
  private static final double SENDING_SHARE = 0.3;

  /**
   * Roughly how much is taken by encoding and sending shards. The rest is for syncing the disks.
   */
  private static final double SPREADING_SHARE = 0.65;

  private final WatchedCall<LoadPart, LoadReply> call;
  private final MatrixSource w;
  private final ModelSpec spec;
  private final DoubleConsumer progress;

  Upload(
      WatchedCall<LoadPart, LoadReply> call,
      MatrixSource w,
      ModelSpec spec,
      DoubleConsumer progress) {
    this.call = call;
    this.w = w;
    this.progress = progress;
    this.spec = spec;
  }

  /** Returns once the model is durable and served. */
  RemoteModel run() throws IOException {
    Manifest.Builder manifest = Manifest.newBuilder().setSpec(spec);
    LoadParts parts = new LoadParts(spec, call::write);
    w.read(
        (row, values) -> {
          if (parts.put(row, values)) {
            progress.accept(SENDING_SHARE * (row + 1) / w.rows());
          }
          return true;
        });
    manifest.setScaling(parts.finish());
    LoadReply loaded =
        call.finish(
            interim -> progress.accept(SENDING_SHARE + SPREADING_SHARE * interim.getProgress()));
    progress.accept(1);
    manifest.getSpecBuilder().setVersion(loaded.getVersion());
    return new RemoteModel(
        loaded.getDescription().toBuilder().setManifest(manifest).build(), loaded.getSummary());
  }
}
