package dev.outpace.coding.privacy;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.Part;
import dev.outpace.coding.scheme.Assignment;
import dev.outpace.coding.scheme.DesignParts;
import dev.outpace.coding.scheme.Layout;

/**
 * Another layout, in which a symbol counts only once Z + 1 nodes have computed it. The code and the
 * stopping rule are as they would be without it.
 *
 * <p>It is stored as a kind of its own, so a release that cannot make shares refuses the design.
 *
 * @param privacy Z, from 1 up
 */
public record PrivateLayout(Layout queues, int privacy) implements Layout {
  private static final String KIND_PREFIX = "private-";
  private static final String PRIVACY = "private";

  /** The layout itself if Z is 0. */
  public static Layout of(Layout queues, int privacy) {
    return privacy == 0 ? queues : new PrivateLayout(queues, privacy);
  }

  /** Reads any stored layout, private or not. */
  public static Layout read(Part part) {
    if (!isPrivate(part.kind())) {
      return DesignParts.LAYOUTS.read(part);
    }
    String kind = part.kind().substring(KIND_PREFIX.length());
    return new PrivateLayout(
        DesignParts.LAYOUTS.read(new Part(kind, part.integers(), part.reals(), part.lists())),
        part.intValue(PRIVACY));
  }

  /** Whether a stored layout of this kind is private. */
  public static boolean isPrivate(String kind) {
    return kind.startsWith(KIND_PREFIX);
  }

  @Override
  public Part store() {
    Part part = queues.store();
    return new Part(KIND_PREFIX + part.kind(), part.integers(), part.reals(), part.lists())
        .withInteger(PRIVACY, privacy);
  }

  @Override
  public void check(int edges, int symbols) {
    if (privacy < 1 || privacy >= edges) {
      throw new BadInputException(
          "A design for %d edge nodes cannot be private against %d; load the model again."
              .formatted(edges, privacy));
    }
    queues.check(edges, symbols);
  }

  @Override
  public long queueSymbols(int edges, int symbols, int node) {
    return queues.queueSymbols(edges, symbols, node);
  }

  @Override
  public Assignment assign(int edges, int symbols) {
    return queues.assign(edges, symbols).needing(privacy + 1);
  }

  @Override
  public boolean symmetric() {
    return queues.symmetric();
  }
}
