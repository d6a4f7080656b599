package dev.outpace.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Runs a container's command without a container engine: with the entry point, variables, user and
 * paths of deploy/Dockerfile, on a read-only root, on a host of a test network. This machine's /usr
 * stands in for the base image.
 */
final class ImageStandIn {
  /** Takes the root, then pairs of a folder and where it is seen, then "--" and the command. */
  private static final String MOUNT_THEN_RUN =
      """
      set -e
      root=$1; shift
      mount -t tmpfs -o mode=755 none "$root"
      for name in usr bin sbin lib lib64 etc dev proc sys; do
        [ -e /$name ] || continue
        mkdir "$root/$name"; mount --rbind /$name "$root/$name"
      done
      while [ "$1" != -- ]; do
        at=$root${2%:ro}
        [ -e "$at" ] || mkdir -p "$at"
        mount --bind "$1" "$at"
        case $2 in *:ro) mount -o remount,bind,ro "$at" ;; esac
        shift 2
      done
      shift
      mount -o remount,ro "$root"
      exec /usr/sbin/chroot "$@"
      """;

  /** What matters here is where the shipped experiment runs, and not what it measures. */
  private static final Map<String, String> SMALL_BENCH =
      Map.of("OUTPACE_ROWS", "600", "OUTPACE_COLS", "256", "OUTPACE_WARM_UP", "1s");

  private final TestNetwork network;
  private final Path folder;
  private final List<String> dockerfile;
  private final Path contents;
  private final Path names;

  /**
   * Builds the image's files with the Dockerfile's own command. Host 2 is "coordinator", and host 9
   * is "coordinator-2".
   */
  ImageStandIn(TestNetwork network, Path folder) throws IOException {
    this.network = network;
    this.folder = folder;
    dockerfile =
        Files.readString(Outpace.HOME.resolve("deploy/Dockerfile"))
            .replace("\\\n", "")
            .lines()
            .toList();
    contents = folder.resolve("package");
    String build = instruction("RUN").replace("/package", "\"$1\"");
    ProcessBuilder builder = Outpace.program("sh", "-c", build, "sh", contents);
    Outpace.run(builder.directory(Outpace.HOME.toFile()), Map.of()).ok();
    String host = network.run(1, "hostname").ok().out().strip();
    names =
        Files.writeString(
            folder.resolve("hosts"),
            "127.0.0.1 localhost %s\n%s coordinator\n%s coordinator-2\n"
                .formatted(host, TestNetwork.address(2), TestNetwork.address(9)));
  }

  /** A folder that belongs to the image's user; the same one for the same name. */
  Path volume(String name) throws IOException {
    Path volume = Files.createDirectories(folder.resolve("volumes").resolve(name));
    network.run(1, "chown", "-R", instruction("USER"), volume).ok();
    return volume;
  }

  /**
   * @param mounts the folder behind each path, which ends in ":ro" if it is read-only
   */
  ProcessBuilder container(
      int host, List<String> arguments, Map<String, String> variables, Map<String, Path> mounts)
      throws IOException {
    Path root = Files.createDirectories(folder.resolve("root"));
    String javaHome = System.getProperty("java.home");
    List<Object> words = new ArrayList<>(List.of("sh", "-c", MOUNT_THEN_RUN, "sh", root));
    Map<String, Path> all = new HashMap<>(mounts);
    all.put(instruction("COPY --from=build /package") + ":ro", contents);
    all.put("/etc/hosts", names);
    all.put(javaHome, Path.of(javaHome));
    all.putIfAbsent(
        instruction("WORKDIR") + (mounts.containsKey("/data") ? "" : ":ro"), volume("empty"));
    all.forEach((path, source) -> words.addAll(List.of(source, path)));
    words.addAll(List.of("--", "--userspec=" + instruction("USER"), root));
    words.addAll(List.of("env", "-i", "-C", instruction("WORKDIR")));
    words.addAll(List.of("PATH=/usr/bin:/bin", "JAVA_HOME=" + javaHome));
    words.addAll(List.of(instruction("ENV").split(" ")));
    Stream.of(Outpace.SHORT_LIVED, SMALL_BENCH, variables)
        .forEach(each -> each.forEach((name, value) -> words.add(name + "=" + value)));
    words.addAll(List.of(new ObjectMapper().readValue(instruction("ENTRYPOINT"), String[].class)));
    words.addAll(arguments);
    return network.on(host, words.toArray());
  }

  /** The first RUN, which is the build stage's; of any other instruction the last. */
  String instruction(String name) {
    List<String> found = dockerfile.stream().filter(line -> line.startsWith(name + " ")).toList();
    assertThat(found).as(name).isNotEmpty();
    return found.get(name.equals("RUN") ? 0 : found.size() - 1).substring(name.length() + 1);
  }
}
