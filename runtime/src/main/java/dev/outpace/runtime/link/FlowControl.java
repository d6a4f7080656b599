package dev.outpace.runtime.link;

import dev.outpace.v1.Flow;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * One end's window on a stream: how many bytes may be sent and not yet acknowledged.
 *
 * <p>TCP and HTTP/2 accept megabytes at once, which a slow link needs half a minute to carry. Bytes
 * that they have accepted can be neither overtaken nor withdrawn. So the window holds what the link
 * carries in one round trip and {@link #QUEUE_NANOS} more, and the rest waits with the sender.
 *
 * <p>Acknowledgements ride on the frames that go the other way in any case. They count all bytes
 * since the start, so the next one makes up for any that is lost. For one thread at a time.
 */
public final class FlowControl {
  /** The wait in buffers to aim for. Less would leave the link idle whenever a process is late. */
  static final long QUEUE_NANOS = 40_000_000;

  /** About what the stamp, gRPC and HTTP/2 add to a frame. */
  private static final int FRAMING_BYTES = 48;

  /** A frame, by the total up to its end, and the bytes then unacknowledged. */
  private record Sent(long total, int bytes, long nanos, long inFlight) {}

  private final long mostPiece;
  private final long leastWindow;
  private final long mostWindow;
  private final Arrivals arrivals;
  private final Queue<Sent> unacknowledged = new ArrayDeque<>();
  private final LesserOfTwo roundTripNanos = new LesserOfTwo();
  private long window;
  private long sentBytes;
  private long acknowledgedBytes;
  private long askedBytes;
  private double nanosPerByteOut;
  private boolean staleOut;
  private boolean replyOwed;

  /** The window starts at one piece of this size, and ranges from an eighth of one to 64. */
  public FlowControl(int mostPieceBytes) {
    this(mostPieceBytes, mostPieceBytes);
  }

  /** The same window, but on a fast link pieces may grow, for a stream that nothing overtakes. */
  public FlowControl(int usualPieceBytes, int mostPieceBytes) {
    mostPiece = mostPieceBytes;
    window = usualPieceBytes;
    leastWindow = window / 8;
    mostWindow = window * 64;
    arrivals = new Arrivals(window / 4);
  }

  public long windowBytes() {
    return window;
  }

  /** Whether another piece may be sent. */
  public boolean open() {
    return sentBytes - acknowledgedBytes < window;
  }

  /**
   * Several pieces fit a window, so that some are on the link while others are acknowledged. None
   * takes the link for long, since a stop cannot overtake it.
   */
  public int pieceBytes() {
    long brief = Math.max(leastWindow / 4, bytesIn(QUEUE_NANOS));
    return (int) Math.min(Math.min(mostPiece, brief), window / 4);
  }

  /** Without limit while the link's speed is unknown. */
  private long bytesIn(double nanos) {
    return (long) Math.min(nanos / nanosPerByteOut, (double) mostWindow);
  }

  /** Whether the window is shut, and no acknowledgement that would open it has been asked for. */
  public boolean stuck() {
    return !open() && askedBytes <= acknowledgedBytes;
  }

  /** Whether the other end waits for a frame from this one. */
  public boolean replyOwed() {
    return replyOwed;
  }

  /** Counts a frame of this size as sent, and returns its stamp. */
  public Flow.Builder stamp(int bytes, long now) {
    boolean wasStuck = stuck();
    sentBytes += bytes + FRAMING_BYTES;
    long inFlight = sentBytes - acknowledgedBytes;
    unacknowledged.add(new Sent(sentBytes, bytes, now, inFlight));
    // A reply never asks for another, or two full windows would trade them without end.
    boolean ask = wasStuck || (bytes > 0 && inFlight >= window / 2);
    askedBytes = ask ? sentBytes : askedBytes;
    replyOwed = false;
    Flow.Builder stamp =
        Flow.newBuilder()
            .setSentBytes(sentBytes)
            .setSentNanos(now)
            .setLight(bytes < leastWindow / 16 && inFlight <= leastWindow * 3 / 2)
            .setReply(ask);
    arrivals.acknowledge(stamp, now);
    return stamp;
  }

  /** Takes the stamp of a frame from the other end. False if a later one has come before it. */
  public boolean arrived(Flow stamp, long now) {
    if (!arrivals.add(stamp, now)) {
      return false;
    }
    replyOwed |= stamp.getReply();
    Sent latest = null;
    while (!unacknowledged.isEmpty()
        && unacknowledged.element().total() <= stamp.getReceivedBytes()) {
      latest = unacknowledged.remove();
    }
    if (latest != null) {
      acknowledgedBytes = latest.total();
      nanosPerByteOut = stamp.getNanosPerByte() > 0 ? stamp.getNanosPerByte() : 0;
      staleOut = stamp.getSpeedIsStale();
      long elapsed = now - latest.nanos() - stamp.getHeldNanos() - stamp.getQueuedNanos();
      roundTripNanos.add((double) Math.max(0, elapsed));
      resize(latest.inFlight(), stamp.getQueuedNanos() - (long) (latest.bytes() * nanosPerByteOut));
    }
    return true;
  }

  /**
   * Grows only by what the link has just borne, since a shaper lets a short burst through at any
   * speed. Shrinks only to what the link's speed asks for, since a burst waits for itself too.
   */
  private void resize(long inFlight, long waitedNanos) {
    long fitting = bytesIn(roundTripNanos.value() + QUEUE_NANOS) + pieceBytes();
    if (waitedNanos < QUEUE_NANOS / 2) {
      long grown = Math.min(4 * inFlight, Math.max(2 * inFlight, fitting));
      window = Math.max(window, Math.min(mostWindow, grown));
    } else if (waitedNanos > QUEUE_NANOS) {
      window = Math.min(window, Math.max(leastWindow, fitting));
    }
  }

  /**
   * The time for these bytes to go out and those to come back, by what the link has shown. A
   * direction that has lately carried too little to tell is taken to be like the other. A link that
   * is avoided for being slow carries little, so an old measurement would condemn it for ever.
   */
  public long roundTripNanos(long bytesOut, long bytesBack) {
    double knownOut = staleOut ? 0 : nanosPerByteOut;
    double knownBack = arrivals.speedIsStale() ? 0 : arrivals.nanosPerByte();
    double out = knownOut > 0 ? knownOut : knownBack;
    double back = knownBack > 0 ? knownBack : out;
    return (long) (roundTripNanos.value() + out * (double) bytesOut + back * (double) bytesBack);
  }
}
