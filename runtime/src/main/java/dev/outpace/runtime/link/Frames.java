package dev.outpace.runtime.link;

import com.google.protobuf.ByteString;
import com.google.protobuf.MessageLite;
import dev.outpace.v1.Flow;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.Piece;
import dev.outpace.v1.ToEdge;
import org.jspecify.annotations.Nullable;

/** Where the messages of one direction keep their stamp, their piece and their one matrix. */
interface Frames<M extends MessageLite> {
  /** A frame that holds no message. */
  M blank();

  boolean isBlank(M frame);

  Flow flow(M frame);

  @Nullable Piece piece(M frame);

  M stamped(M message, Flow.Builder flow, @Nullable Piece piece);

  /** Empty if the message has no matrix. */
  ByteString entries(M message);

  /** The message with other entries in its matrix, and no piece. Nothing is copied. */
  M withEntries(M message, ByteString entries);

  /** From the coordinator to a node. */
  final class Down implements Frames<ToEdge> {
    @Override
    public ToEdge blank() {
      return ToEdge.getDefaultInstance();
    }

    @Override
    public boolean isBlank(ToEdge frame) {
      return frame.getKindCase() == ToEdge.KindCase.KIND_NOT_SET;
    }

    @Override
    public Flow flow(ToEdge frame) {
      return frame.getFlow();
    }

    @Override
    public @Nullable Piece piece(ToEdge frame) {
      return frame.hasPiece() ? frame.getPiece() : null;
    }

    @Override
    public ToEdge stamped(ToEdge message, Flow.Builder flow, @Nullable Piece piece) {
      ToEdge.Builder frame = message.toBuilder().setFlow(flow);
      return (piece == null ? frame : frame.setPiece(piece)).build();
    }

    @Override
    public ByteString entries(ToEdge message) {
      return message.hasWork()
          ? message.getWork().getX().getEntries()
          : message.getDecode().getCoded().getProducts().getEntries();
    }

    @Override
    public ToEdge withEntries(ToEdge message, ByteString entries) {
      ToEdge.Builder changed = message.toBuilder().clearPiece();
      if (message.hasWork()) {
        changed.getWorkBuilder().getXBuilder().setEntries(entries);
      } else if (message.hasDecode()) {
        changed.getDecodeBuilder().getCodedBuilder().getProductsBuilder().setEntries(entries);
      }
      return changed.build();
    }
  }

  /** From a node to the coordinator. */
  final class Up implements Frames<FromEdge> {
    @Override
    public FromEdge blank() {
      return FromEdge.getDefaultInstance();
    }

    @Override
    public boolean isBlank(FromEdge frame) {
      return frame.getKindCase() == FromEdge.KindCase.KIND_NOT_SET;
    }

    @Override
    public Flow flow(FromEdge frame) {
      return frame.getFlow();
    }

    @Override
    public @Nullable Piece piece(FromEdge frame) {
      return frame.hasPiece() ? frame.getPiece() : null;
    }

    @Override
    public FromEdge stamped(FromEdge message, Flow.Builder flow, @Nullable Piece piece) {
      FromEdge.Builder frame = message.toBuilder().setFlow(flow);
      return (piece == null ? frame : frame.setPiece(piece)).build();
    }

    @Override
    public ByteString entries(FromEdge message) {
      return message.hasProducts()
          ? message.getProducts().getProducts().getEntries()
          : message.getDecoded().getY().getEntries();
    }

    @Override
    public FromEdge withEntries(FromEdge message, ByteString entries) {
      FromEdge.Builder changed = message.toBuilder().clearPiece();
      if (message.hasProducts()) {
        changed.getProductsBuilder().getProductsBuilder().setEntries(entries);
      } else if (message.hasDecoded()) {
        changed.getDecodedBuilder().getYBuilder().setEntries(entries);
      }
      return changed.build();
    }
  }
}
