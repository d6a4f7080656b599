package dev.outpace.edge;

import com.google.protobuf.ByteString;
import dev.outpace.runtime.NodeNames;
import dev.outpace.runtime.store.DiskSpace;
import dev.outpace.runtime.store.PendingFile;
import dev.outpace.runtime.store.RecordWriter;
import dev.outpace.runtime.wire.Decoder;
import dev.outpace.runtime.wire.DecoderRehearsal;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.v1.Packed;
import dev.outpace.v1.ShardHeader;
import dev.outpace.v1.ShardPart;
import dev.outpace.v1.ShardRequest;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A shard on its way into memory and onto disk. It outlives a transfer that breaks, so that the
 * next one goes on from the same byte. Closing it before {@link #finish} leaves no file.
 */
final class IncomingShard implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(IncomingShard.class);

  /** Syncing a large shard only at its end would take so long that the load would seem stalled. */
  private static final long SYNC_BYTES = 32 << 20;

  /** What exists once the header has arrived. */
  private record Body(ShardAssembly assembly, RecordWriter writer) {}

  private final long version;
  private final int node;
  private final ShardHeap heap;
  private final PendingFile file;
  private @Nullable Body body;
  private ByteString record = ByteString.EMPTY;
  private long unsyncedBytes;

  IncomingShard(Path target, long version, int node, ShardHeap heap) throws IOException {
    this.version = version;
    this.node = node;
    this.heap = heap;
    this.file = new PendingFile(target);
  }

  /** Asks for all that is not here yet. */
  ShardRequest.Builder request() {
    return ShardRequest.newBuilder()
        .setVersion(version)
        .setNode(node)
        .setHasHeader(body != null)
        .setFromRow(body == null ? 0 : body.assembly().rows())
        .setFromByte(record.size());
  }

  boolean complete() {
    return body != null && body.assembly().complete();
  }

  void add(ShardPart part) throws IOException {
    if (part.getPiece().isEmpty()) {
      return;
    }
    if (body == null && record.isEmpty()) {
      ShardHeap.require((long) ShardAssembly.HEADER_GROWTH * part.getRecordBytes());
    }
    record = record.concat(part.getPiece());
    if (record.size() < part.getRecordBytes()) {
      return;
    }
    ByteString whole = record;
    record = ByteString.EMPTY;
    if (body == null) {
      body = begin(ShardHeader.parseFrom(whole));
    } else {
      Packed.Builder strip = Packed.newBuilder().setEntries(whole).setRows(part.getRows());
      Packed rows = strip.setCols(body.assembly().cols()).build();
      body.assembly().add(rows);
      body.writer().write(rows);
      unsyncedBytes += whole.size();
      if (unsyncedBytes >= SYNC_BYTES) {
        file.sync();
        unsyncedBytes = 0;
      }
    }
  }

  private Body begin(ShardHeader header) throws IOException {
    ShardAssembly assembly = new ShardAssembly(header, heap);
    DiskSpace.require(file.folder(), assembly.leastBytes(), "the shard");
    RecordWriter writer =
        new RecordWriter(file.out(), Designs.format(header.getSpec().getDesign()));
    writer.write(header);
    return new Body(assembly, writer);
  }

  /** Returns once the shard is durable. */
  LoadedShard finish() throws IOException {
    if (body == null || !complete()) {
      throw new IllegalStateException("the shard is not complete");
    }
    boolean rehearsed = heap.shared().decoders().containsKey(version);
    LoadedShard held = body.assembly().finish();
    file.commit();
    Decoder decoder = held.decoder();
    if (decoder != null && !rehearsed) {
      DecoderRehearsal.run(
          held.design().code(), decoder.code(), held.shard().arithmetic(), heap.spareBytes() / 4);
    }
    LOG.info("Received the shard of '{}' for {}.", body.assembly().name(), NodeNames.of(node));
    return held;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
