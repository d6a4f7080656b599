package dev.outpace.client.link;

import dev.outpace.client.MatrixSource;
import dev.outpace.runtime.wire.LoadParts;
import dev.outpace.v1.LoadPart;
import dev.outpace.v1.LoadReply;
import dev.outpace.v1.Manifest;
import dev.outpace.v1.ModelSpec;
import java.io.IOException;
import java.util.function.IntConsumer;

/** Streams W to the coordinator a strip at a time, so that it is never held whole. */
final class Upload {
  private final WatchedCall<LoadPart, LoadReply> call;
  private final MatrixSource w;
  private final ModelSpec spec;
  private final IntConsumer rowsDone;

  Upload(
      WatchedCall<LoadPart, LoadReply> call, MatrixSource w, ModelSpec spec, IntConsumer rowsDone) {
    this.call = call;
    this.w = w;
    this.rowsDone = rowsDone;
    this.spec = spec;
  }

  /** Returns once the model is durable and served. */
  RemoteModel run() throws IOException {
    Manifest.Builder manifest = Manifest.newBuilder().setSpec(spec);
    LoadParts parts = new LoadParts(spec, call::write);
    w.read(
        (row, values) -> {
          if (parts.put(row, values)) {
            rowsDone.accept(row + 1);
          }
          return true;
        });
    manifest.setScaling(parts.finish());
    LoadReply loaded = call.finish();
    manifest.getSpecBuilder().setVersion(loaded.getVersion());
    return new RemoteModel(
        loaded.getDescription().toBuilder().setManifest(manifest).build(), loaded.getSummary());
  }
}
