package dev.outpace.coordinator;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.UnsafeByteOperations;
import dev.outpace.coding.matrix.Matrix;
import dev.outpace.coordinator.core.Refusal;
import dev.outpace.coordinator.core.catalog.Model;
import dev.outpace.coordinator.core.catalog.QueueEncoder;
import dev.outpace.coordinator.storage.StoredModel;
import dev.outpace.runtime.wire.Matrices;
import dev.outpace.v1.ShardHeader;
import dev.outpace.v1.ShardPart;
import dev.outpace.v1.ShardRequest;
import java.io.IOException;

/**
 * One node's shard in parts of any size, from wherever its last transfer broke. The bytes are the
 * same each time, also after a restart, so a node can join the halves of one record.
 */
final class ShardRecords {
  private final QueueEncoder queue;
  private ByteString record = ByteString.EMPTY;
  private int rows;
  private int sentBytes;

  ShardRecords(Model model, StoredModel stored, ShardRequest request) throws IOException {
    int node = request.getNode();
    queue = stored.queue(model, node);
    if (request.getFromRow() < 0 || request.getFromRow() > model.design().queueRows(node)) {
      throw Refusal.invalid("The shard has no row " + request.getFromRow() + ".");
    }
    if (request.getHasHeader()) {
      queue.skip(request.getFromRow());
      nextStrip();
    } else {
      record =
          bytes(ShardHeader.newBuilder().setSpec(model.manifest().getSpec()).setNode(node).build());
    }
    sentBytes = request.getFromByte();
    if (sentBytes < 0 || sentBytes > record.size()) {
      throw Refusal.invalid("The shard's record has no byte " + sentBytes + ".");
    }
  }

  boolean hasNext() {
    return sentBytes < record.size() || queue.hasNext();
  }

  /** This may have to encode many rows first. */
  ShardPart.Builder next(int mostBytes) {
    if (sentBytes == record.size()) {
      nextStrip();
    }
    int from = sentBytes;
    sentBytes += Math.min(mostBytes, record.size() - from);
    return ShardPart.newBuilder()
        .setPiece(record.substring(from, sentBytes))
        .setRecordBytes(record.size())
        .setRows(rows);
  }

  private void nextStrip() {
    if (queue.hasNext()) {
      Matrix strip = queue.nextStrip();
      record = Matrices.pack(strip).getEntries();
      rows = strip.rows();
      sentBytes = 0;
    }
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
