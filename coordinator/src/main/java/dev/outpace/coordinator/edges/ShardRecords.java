package dev.outpace.coordinator.edges;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.UnsafeByteOperations;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.storage.ShardReader;
import dev.outpace.coordinator.storage.StoredModel;
import dev.outpace.runtime.wire.Designs;
import dev.outpace.runtime.wire.StripBuffer;
import dev.outpace.v1.ShardHeader;
import dev.outpace.v1.ShardPart;
import dev.outpace.v1.ShardRequest;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;

/**
 * One node's shard in parts of any size, from wherever its last transfer broke. The bytes are the
 * same each time, also after a restart, so a node can join the halves of one record.
 */
final class ShardRecords implements AutoCloseable {
  private final ShardReader queue;
  private final StripBuffer buffer = new StripBuffer();

  /** The shards of such a model stay as its release made them. */
  private final boolean firstFormat;

  private ByteString record = ByteString.EMPTY;
  private int rows;
  private int sentBytes;

  /** The bytes of the next record that the node has from an earlier transfer. */
  private int skippedBytes;

  ShardRecords(Model model, StoredModel stored, ShardRequest request) throws IOException {
    int node = request.getNode();
    firstFormat = Designs.format(model.manifest().getSpec().getDesign()) == 1;
    if (request.getFromRow() < 0 || request.getFromRow() > model.design().queueRows(node)) {
      throw Refusal.invalid("The shard has no row " + request.getFromRow() + ".");
    }
    if (!request.getHasHeader()) {
      record =
          bytes(ShardHeader.newBuilder().setSpec(model.manifest().getSpec()).setNode(node).build());
      skip(request.getFromByte());
    }
    queue = stored.shard(model, node);
    if (request.getHasHeader()) {
      queue.seek(request.getFromRow());
      skippedBytes = request.getFromByte();
    }
  }

  /** Completes once the rows are encoded, so that {@link #next} will not wait for that. */
  CompletableFuture<?> encoded() {
    return queue.encoded();
  }

  boolean hasNext() {
    return sentBytes < record.size() || queue.hasNext();
  }

  /** The part must be sent before the next one is asked for. */
  ShardPart.Builder next(int mostBytes) throws IOException {
    if (sentBytes == record.size() && queue.hasNext()) {
      nextStrip();
    }
    int from = sentBytes;
    sentBytes += Math.min(mostBytes, record.size() - from);
    return ShardPart.newBuilder()
        .setPiece(record.substring(from, sentBytes))
        .setRecordBytes(record.size())
        .setRows(rows);
  }

  private void nextStrip() throws IOException {
    Matrix strip = queue.nextStrip();
    record = firstFormat ? buffer.entries(strip) : buffer.shortestEntries(strip);
    rows = strip.rows();
    skip(skippedBytes);
    skippedBytes = 0;
  }

  private void skip(int bytes) {
    if (bytes < 0 || bytes > record.size()) {
      throw Refusal.invalid("The shard's record has no byte " + bytes + ".");
    }
    sentBytes = bytes;
  }

  @Override
  public void close() {
    if (!hasNext()) {
      queue.sent();
    }
    queue.close();
  }

  /** A design holds maps, whose order is otherwise not fixed. */
  private static ByteString bytes(ShardHeader header) throws IOException {
    byte[] bytes = new byte[header.getSerializedSize()];
    CodedOutputStream out = CodedOutputStream.newInstance(bytes);
    out.useDeterministicSerialization();
    header.writeTo(out);
    return UnsafeByteOperations.unsafeWrap(bytes);
  }
}
