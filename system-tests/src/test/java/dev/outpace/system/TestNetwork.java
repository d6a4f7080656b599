package dev.outpace.system;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Hosts in network namespaces, with no route out. Host 1 holds the bridge that joins them. Closing
 * kills whatever runs in them.
 */
final class TestNetwork implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private final String prefix = "outpace-" + UUID.randomUUID().toString().substring(0, 8) + "-";
  private int hosts;

  TestNetwork(int count) {
    boolean root = System.getProperty("user.name").equals("root");
    assumeTrue(root || "true".equals(System.getenv("CI")), "network namespaces need root");
    for (int host = 1; host <= count; host++) {
      ip("netns add " + prefix + host);
      hosts = host;
      String here = "-n " + prefix + host;
      if (host == 1) {
        ip(here + " link add eth0 type bridge");
      } else {
        ip(here + " link add eth0 type veth peer name to" + host + " netns " + prefix + 1);
        ip("-n " + prefix + "1 link set to" + host + " master eth0 up");
      }
      ip(here + " address add " + address(host) + "/24 dev eth0");
      ip(here + " link set eth0 up");
      ip(here + " link set lo up");
    }
  }

  static String address(int host) {
    return "10.77.0." + host;
  }

  /** A program on this host, whose mounts are its own. Arrays among the words are spread. */
  ProcessBuilder on(int host, Object... words) {
    // 'ip netns exec' would mount a new /sys, without the cgroups that slurmd looks for.
    List<Object> all =
        new ArrayList<>(
            List.of("nsenter", "--net=/run/netns/" + prefix + host, "unshare", "--mount"));
    spread(words).forEach(all::add);
    return Outpace.program(all.toArray());
  }

  /** Words to put before a program, for which this folder is then mounted noexec. */
  static Object[] noexec(Path folder) {
    String script =
        "mount --rbind \"$0\" \"$0\" && mount -o remount,bind,noexec \"$0\" && exec \"$@\"";
    return new Object[] {"sh", "-c", script, folder};
  }

  private static Stream<Object> spread(Object word) {
    return word instanceof Object[] several
        ? Arrays.stream(several).flatMap(TestNetwork::spread)
        : Stream.of(word);
  }

  Outpace.Result run(int host, Object... words) {
    return Outpace.run(on(host, words), Map.of());
  }

  static Process start(ProcessBuilder server, Path log) throws IOException {
    return server.redirectErrorStream(true).redirectOutput(log.toFile()).start();
  }

  List<ProcessHandle> processes(int host) {
    return ip("netns pids " + prefix + host)
        .lines()
        .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)).stream())
        .toList();
  }

  /** The programs that run on this host, but for those that make class archives. */
  List<String> programs(int host) {
    return processes(host).stream()
        .filter(process -> !yieldsToAll(process))
        .flatMap(process -> process.info().command().stream())
        .map(command -> Path.of(command).getFileName().toString())
        .toList();
  }

  private static boolean yieldsToAll(ProcessHandle process) {
    try {
      String stat = Files.readString(Path.of("/proc/" + process.pid() + "/stat"));
      String niceness = stat.substring(stat.lastIndexOf(") ") + 2).split(" ", -1)[16];
      return niceness.equals("19");
    } catch (IOException e) {
      return false;
    }
  }

  private static String ip(String words) {
    Object[] command = ("ip " + words).split(" ");
    return Outpace.run(Outpace.program(command), PATIENCE).ok().out();
  }

  @Override
  public void close() {
    for (int host = hosts; host >= 1; host--) {
      processes(host).forEach(ProcessHandle::destroyForcibly);
      ip("netns delete " + prefix + host);
    }
  }
}
