package dev.outpace.runtime.link;

import com.google.protobuf.ByteString;
import dev.outpace.v1.Piece;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Joins the pieces of one matrix at a time, without copying them. A gap loses the whole matrix. */
final class Reassembly {
  private final LongSupplier roomBytes;
  private long message;
  private @Nullable ByteString entries;

  Reassembly(LongSupplier roomBytes) {
    this.roomBytes = roomBytes;
  }

  /** Notes which message the sender is on. What is here of another has been withdrawn. */
  void senderIsOn(long number) {
    if (number != message) {
      message = number;
      entries = ByteString.EMPTY;
    }
  }

  void add(Piece piece) {
    boolean follows = entries != null && entries.size() == piece.getOffset();
    boolean fits = (long) piece.getOffset() + piece.getEntries().size() <= roomBytes.getAsLong();
    entries = entries != null && follows && fits ? entries.concat(piece.getEntries()) : null;
  }

  /** All the entries, or null if a piece was lost or there was no room. */
  @Nullable ByteString take() {
    ByteString whole = entries;
    entries = null;
    return whole;
  }
}
