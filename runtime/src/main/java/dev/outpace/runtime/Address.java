package dev.outpace.runtime;

import dev.outpace.coding.BadInputException;
import dev.outpace.runtime.store.Settings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A host and a port. */
public record Address(String host, int port) {
  private static final Pattern FORM =
      Pattern.compile("(?:\\[([\\p{XDigit}:.]+)]|([\\w.-]+)):(\\d{1,5})");

  public static Address parse(String text) {
    Matcher match = FORM.matcher(text.strip());
    if (!match.matches() || Integer.parseInt(match.group(3)) > 65_535) {
      throw new BadInputException(
          "'" + text + "' is not an address; write HOST:PORT, as in 127.0.0.1:7400.");
    }
    String host = match.group(1) != null ? match.group(1) : match.group(2);
    return new Address(host, Integer.parseInt(match.group(3)));
  }

  /** Reads addresses with commas between them. One that is repeated counts once. */
  public static List<Address> parseAll(String text) {
    return Stream.of(text.split(",", -1)).map(Address::parse).distinct().toList();
  }

  /** The inverse of {@link #parseAll}. */
  public static String join(Collection<Address> addresses) {
    return addresses.stream().map(Address::toString).collect(Collectors.joining(","));
  }

  /** The name of the file in a cluster's folder that holds this coordinator's address. */
  public static String fileOf(String coordinator) {
    return coordinator + ".address";
  }

  /** Where the first coordinator of this cluster folder last listened. */
  public static Optional<Address> recordedIn(Path dir) throws IOException {
    return recordedIn(dir, NodeNames.COORDINATOR);
  }

  /** Where the coordinator of this name last listened. */
  public static Optional<Address> recordedIn(Path dir, String coordinator) throws IOException {
    Path file = dir.resolve(fileOf(coordinator));
    return Files.exists(file)
        ? Optional.of(parse(Settings.read(file).get("address")))
        : Optional.empty();
  }

  public void recordIn(Path dir) throws IOException {
    recordIn(dir, NodeNames.COORDINATOR);
  }

  public void recordIn(Path dir, String coordinator) throws IOException {
    Settings.write(dir.resolve(fileOf(coordinator)), Map.of("address", toString()));
  }

  public boolean isLoopback() throws UnknownHostException {
    return InetAddress.getByName(host).isLoopbackAddress();
  }

  /** The host as others can dial it: this machine's name in place of "every address". */
  public String reachableHost() {
    try {
      return InetAddress.getByName(host).isAnyLocalAddress()
          ? InetAddress.getLocalHost().getHostName()
          : host;
    } catch (UnknownHostException e) {
      return "localhost";
    }
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
