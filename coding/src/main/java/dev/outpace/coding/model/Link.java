package dev.outpace.coding.model;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.Durations;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The link between an edge node and the coordinator, the same in each direction. It carries bytes
 * in order at its bandwidth, and then adds its delay. The paper has no such link.
 *
 * @param bitsPerSecond infinite for no limit
 * @param delayNanos one way
 */
public record Link(double bitsPerSecond, long delayNanos) {
  /** A link that takes no time, written {@code none}. */
  public static final Link IDEAL = new Link(Double.POSITIVE_INFINITY, 0);

  private static final Pattern BANDWIDTH =
      Pattern.compile("(\\d{1,12}(?:\\.\\d+)?) ?([kmg]?)(?:bit|bit/s|bps)");
  private static final Duration LONGEST_DELAY = Duration.ofSeconds(10);
  private static final double LEAST_BITS_PER_SECOND = 1000;

  /** Reads {@code 20mbit:5ms}, either half of that alone, or {@code none}. */
  public static Link parse(String text) {
    String[] halves = text.strip().split(":", -1);
    if (text.strip().equals("none")) {
      return IDEAL;
    }
    Matcher rate = BANDWIDTH.matcher(halves[0].strip().toLowerCase(Locale.ROOT));
    // 20MBps would be bytes, which are eight times as much.
    boolean limited = rate.matches() && !halves[0].contains("Bps");
    if (halves.length > (limited ? 2 : 1) || !(limited || halves[0].matches(".*\\d ?[nuµm]?s"))) {
      throw new BadInputException(
          "'%s' is not a link; write a bandwidth and a one-way delay, as in 20mbit:5ms, with kbit, mbit or gbit."
              .formatted(text));
    }
    double bits =
        limited
            ? Double.parseDouble(rate.group(1)) * unit(rate.group(2))
            : Double.POSITIVE_INFINITY;
    Duration delay =
        limited && halves.length == 1 ? Duration.ZERO : Durations.parse(halves[halves.length - 1]);
    if (bits < LEAST_BITS_PER_SECOND || delay.compareTo(LONGEST_DELAY) > 0) {
      throw new BadInputException(
          "The link '%s' is too slow; give at least 1kbit and at most 10s.".formatted(text));
    }
    return new Link(bits, delay.toNanos());
  }

  /** Reads one link for all nodes, or one for each with commas between. Returns one for each. */
  public static List<Link> parseAll(String text, int edges) {
    List<Link> links = Arrays.stream(text.split(",", -1)).map(Link::parse).toList();
    Setting.requireOneOrEach("links", links, edges);
    return links.size() == edges ? links : Collections.nCopies(edges, links.get(0));
  }

  /**
   * The links of a cluster that has changed its size. New nodes get the link that all others have,
   * and an ideal one if the others differ. An empty list stays empty.
   */
  public static List<Link> resized(List<Link> links, int edges) {
    if (links.isEmpty()) {
      return links;
    }
    Link added = links.stream().distinct().count() == 1 ? links.get(0) : IDEAL;
    return Stream.concat(links.stream(), Stream.generate(() -> added)).limit(edges).toList();
  }

  /** Likewise for the text of {@code --link}. A single link stays as it is written. */
  public static String resized(String text, int edges) {
    List<Link> links = Arrays.stream(text.split(",", -1)).map(Link::parse).toList();
    return links.size() == 1
        ? text
        : String.join(",", resized(links, edges).stream().map(Link::spec).toList());
  }

  private static double unit(String prefix) {
    return switch (prefix) {
      case "k" -> 1e3;
      case "m" -> 1e6;
      case "g" -> 1e9;
      default -> 1;
    };
  }

  /** How long this many bytes occupy the link. The delay comes on top. */
  public double sendingNanos(double bytes) {
    return bytes * 8e9 / bitsPerSecond;
  }

  /** The same link in a time that passes this many times as slowly. */
  public Link stretched(double timeScale) {
    return new Link(bitsPerSecond / timeScale, Math.round(delayNanos * timeScale));
  }

  /** The text that {@link #parse} reads back. */
  public String spec() {
    String delay = Durations.format(Duration.ofNanos(delayNanos));
    if (Double.isInfinite(bitsPerSecond)) {
      return delayNanos == 0 ? "none" : delay;
    }
    return Numbers.plain(bitsPerSecond / 1e6) + "mbit:" + delay;
  }
}
