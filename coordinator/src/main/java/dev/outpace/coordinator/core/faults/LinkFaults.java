package dev.outpace.coordinator.core.faults;

import com.google.protobuf.UnsafeByteOperations;
import dev.outpace.coding.Durations;
import dev.outpace.v1.Fault;
import dev.outpace.v1.Fault.Direction;
import dev.outpace.v1.Fault.Kind;
import dev.outpace.v1.Fault.Results;
import dev.outpace.v1.FromEdge;
import dev.outpace.v1.Packed;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The faults injected into one node's link. Directions are as the node sees them. */
public final class LinkFaults {
  private final Map<Kind, Fault> active = new EnumMap<>(Kind.class);
  private SplittableRandom random = new SplittableRandom(0);
  private long fired;

  public void add(Fault fault, int node) {
    active.put(fault.getKind(), fault);
    random = new SplittableRandom(fault.getSeed() + node);
  }

  public void heal() {
    active.clear();
  }

  /** Whether some fault strikes only what the node decodes. */
  public boolean awaitsDecoding() {
    for (Fault fault : active.values()) {
      if (fault.getResults() == Results.DECODING) {
        return true;
      }
    }
    return false;
  }

  public long fired() {
    return fired;
  }

  public boolean loses(Direction direction) {
    Fault drop = active.get(Kind.DROP);
    return count(
        reaches(active.get(Kind.PARTITION), direction)
            || (drop != null && reaches(drop, direction) && happens(drop)));
  }

  /** Whether nothing at all gets through, not even part of a message. */
  public boolean severs(Direction direction) {
    Fault drop = active.get(Kind.DROP);
    return reaches(active.get(Kind.PARTITION), direction)
        || (drop != null && reaches(drop, direction) && drop.getProbability() >= 1);
  }

  public long delayNanos(FromEdge message) {
    Fault slow = active.get(Kind.SLOW);
    return slow != null && count(reaches(slow, message)) ? slow.getDelayNanos() : 0;
  }

  public FromEdge tamper(FromEdge message) {
    Fault corrupt = active.get(Kind.CORRUPT);
    if (corrupt == null || !count(reaches(corrupt, message) && happens(corrupt))) {
      return message;
    }
    FromEdge.Builder changed = message.toBuilder();
    if (message.hasProducts()) {
      changed.getProductsBuilder().setProducts(flipOne(message.getProducts().getProducts()));
    } else {
      changed.getDecodedBuilder().setY(flipOne(message.getDecoded().getY()));
    }
    return changed.build();
  }

  public List<String> describe() {
    List<String> words = new ArrayList<>();
    for (Fault fault : active.values()) {
      String amount =
          switch (fault.getKind()) {
            case SLOW -> " " + Durations.format(Duration.ofNanos(fault.getDelayNanos()));
            case DROP, CORRUPT -> " " + fault.getProbability();
            default -> "";
          };
      String side = fault.getDirection() == Direction.BOTH ? "" : " " + fault.getDirection();
      String what = fault.getResults() == Results.ALL ? "" : " " + fault.getResults();
      words.add((fault.getKind() + amount + side + what).toLowerCase(Locale.ROOT));
    }
    return words;
  }

  /** The smallest change there is: the lowest bit of one entry. */
  private Packed flipOne(Packed matrix) {
    byte[] bytes = matrix.getEntries().toByteArray();
    long entries = (long) matrix.getRows() * matrix.getCols();
    if (entries <= 0 || entries > 8L * bytes.length) {
      return matrix;
    }
    long bit = random.nextLong(entries) * (bytes.length == 4 * entries ? 32 : 1);
    bytes[(int) (bit / 8)] ^= (byte) (1 << (bit % 8));
    return matrix.toBuilder().setEntries(UnsafeByteOperations.unsafeWrap(bytes)).build();
  }

  private boolean happens(Fault fault) {
    return random.nextDouble() < fault.getProbability();
  }

  private boolean count(boolean happened) {
    fired += happened ? 1 : 0;
    return happened;
  }

  private static boolean reaches(@Nullable Fault fault, Direction direction) {
    return fault != null
        && (fault.getDirection() == Direction.BOTH || fault.getDirection() == direction);
  }

  private static boolean reaches(Fault fault, FromEdge message) {
    return message.hasProducts()
        ? fault.getResults() != Results.DECODING
        : message.getDecoded().hasY() && fault.getResults() != Results.PRODUCTS;
  }
}
