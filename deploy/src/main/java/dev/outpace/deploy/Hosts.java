package dev.outpace.deploy;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.IoErrors;
import dev.outpace.runtime.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A hosts file: on each line a host, its roles and its options. */
public final class Hosts {
  private static final int MOST_BYTES = 1 << 20;
  private static final List<String> ROLES = List.of("coordinator", "edge", "user");
  private static final List<String> OPTIONS = List.of("address", "dir", "java-home", "metrics");
  private static final String ADDRESS = "[\\w:][\\w.:-]*";
  private static final Pattern WORD = Pattern.compile("#.*|(?:[^\\s\\h\"]++|\"[^\"]*+\")++|\"");

  private final String text;
  private final List<Host> hosts = new ArrayList<>();

  Hosts(String text, String source) {
    this.text = text;
    List<String> lines = text.lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      try {
        add(words(lines.get(i)));
      } catch (BadInputException e) {
        throw new BadInputException(
            "Line %d of %s %s.".formatted(i + 1, source, e.getMessage()), e);
      }
    }
    if (coordinators() == 0 || edges() == 0) {
      throw new BadInputException(
          "%s names %d coordinators and %d edge nodes; give at least one host the role coordinator, and one the role edge."
              .formatted(source, coordinators(), edges()));
    }
    if (coordinators() > Limits.COORDINATORS) {
      throw new BadInputException(
          "%s names %d coordinators; give that role at most %d times."
              .formatted(source, coordinators(), Limits.COORDINATORS));
    }
  }

  public static Hosts read(Path file) {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(MOST_BYTES + 1);
    } catch (IOException e) {
      throw new BadInputException(
          Files.isDirectory(file)
              ? file + " is a folder; name a hosts file."
              : IoErrors.describe(e),
          e);
    }
    // Either byte order mark of UTF-16 starts with 0xFE or 0xFF, which UTF-8 never holds.
    String text = new String(bytes, bytes.length > 0 && (bytes[0] & 0xFE) == 0xFE ? UTF_16 : UTF_8);
    if (bytes.length > MOST_BYTES || text.contains("\0")) {
      throw new BadInputException(file + " is not a hosts file; name a short text file.");
    }
    return new Hosts(text.replace("\uFEFF", ""), file.toString());
  }

  /** How often the role coordinator is given. */
  public int coordinators() {
    return with("coordinator").size();
  }

  /** How often the role edge is given. */
  public int edges() {
    return with("edge").size();
  }

  /** The hosts with this role, each as often as it is given the role. */
  List<Host> with(String role) {
    return hosts.stream()
        .flatMap(
            host -> Collections.nCopies(Collections.frequency(host.roles(), role), host).stream())
        .toList();
  }

  List<Host> all() {
    return List.copyOf(hosts);
  }

  String text() {
    return text;
  }

  private static List<String> words(String line) {
    List<String> words = new ArrayList<>();
    for (Matcher word = WORD.matcher(line); word.find() && !word.group().startsWith("#"); ) {
      if (word.group().equals("\"")) {
        throw new BadInputException("has a quote without its partner; close it");
      }
      words.add(word.group().replace("\"", ""));
    }
    return words;
  }

  private void add(List<String> words) {
    if (words.isEmpty()) {
      return;
    }
    String name = words.get(0);
    refuseMpiCount(words);
    if (!name.matches("(\\w[\\w.-]*@)?" + ADDRESS) || name.matches("[^:]*:[^:]*")) {
      throw new BadInputException(
          "has '%s' for a host; write HOST or USER@HOST, and put ports and keys in an ssh configuration"
              .formatted(name));
    }
    if (hosts.stream().anyMatch(host -> host.name().equals(name))) {
      throw new BadInputException("names " + name + " again; put all its roles on one line");
    }
    List<String> roles = new ArrayList<>();
    Map<String, String> options = new HashMap<>();
    for (String word : words.subList(1, words.size())) {
      String[] pair = word.split("=", 2);
      if (ROLES.contains(word)) {
        roles.add(word);
      } else if (pair.length < 2 || !OPTIONS.contains(pair[0]) || pair[1].isEmpty()) {
        throw new BadInputException(
            "has '%s'; use the roles coordinator, edge and user, and the options address=, dir=, java-home= and metrics="
                .formatted(word));
      } else if (options.put(pair[0], pair[1]) != null) {
        throw new BadInputException("sets " + pair[0] + " twice; keep one");
      }
    }
    if (roles.isEmpty()) {
      throw new BadInputException("gives " + name + " no role; add coordinator, edge or user");
    }
    hosts.add(
        new Host(
            name,
            List.copyOf(roles),
            address(options.getOrDefault("address", "")),
            options.getOrDefault("dir", "").replaceFirst("^~(/|$)", "./"),
            options.getOrDefault("java-home", ""),
            address(options.getOrDefault("metrics", ""))));
  }

  /** MPICH writes HOST:N for so many processes, and Open MPI writes HOST slots=N. */
  private static void refuseMpiCount(List<String> words) {
    String line = String.join(" ", words);
    Matcher count = Pattern.compile("([\\w@.-]++)(:\\d++| slots=\\d++)(?: .*)?").matcher(line);
    if (count.matches()) {
      throw new BadInputException(
          "has '%s', which may be MPI's count of processes; write the role edge once for each node, as in '%s edge edge', and put any port in an ssh configuration"
              .formatted(count.group(2).strip(), count.group(1)));
    }
  }

  private static String address(String text) {
    if (!text.isEmpty() && (!text.matches(ADDRESS) || text.matches("[^:]*:[^:]*"))) {
      throw new BadInputException(
          "has '" + text + "' for an address; write a name or an IP address, without a port");
    }
    return text;
  }
}
