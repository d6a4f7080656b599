package dev.outpace.system;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/**
 * A real sshd on hosts 2 and up of a test network, under the aliases h2, h3 and so on. Each has a
 * clock of its own, and sees neither the operator's folder nor the distribution. Those with even
 * numbers can execute nothing in the temporary folder, which holds their files.
 *
 * @param operator the working folder on host 1
 * @param config the ssh configuration that knows the hosts
 */
record SshHosts(Path operator, Path config, Path disks) {
  private static final Path TEMPORARY = Path.of(System.getProperty("java.io.tmpdir"));
  private static final String HIDE_THEN_RUN =
      "mount -t tmpfs none \"$1\" && mount -t tmpfs none \"$2\" && shift 2 && exec \"$@\"";

  /** Aliases of host 3 that are reached through host 2, where a login takes its time. */
  static final String BEHIND_JUMP_HOST = "inner-";

  static SshHosts start(TestNetwork network, int last, Path folder) throws IOException {
    Path operator = Files.createDirectory(folder.resolve("operator"));
    Path hostKey = key(folder.resolve("host-key"));
    Path userKey = key(operator.resolve("user-key"));
    Path allowed = Files.copy(Path.of(userKey + ".pub"), folder.resolve("allowed"));
    Path server =
        Files.writeString(
            folder.resolve("sshd.config"),
            """
            HostKey %s
            AuthorizedKeysFile %s
            StrictModes no
            PasswordAuthentication no
            KexAlgorithms curve25519-sha256
            PidFile none
            SetEnv HOME=%s JAVA_HOME=%s "XDG_CACHE_HOME=%s" OUTPACE_SHORT_LIVED=true
            """
                .formatted(hostKey, allowed, folder, System.getProperty("java.home"), cache()));
    Files.createDirectories(Path.of("/run/sshd"));
    Path known = operator.resolve("known");
    StringBuilder client = new StringBuilder();
    StringBuilder keys = new StringBuilder();
    for (int host = 2; host <= last; host++) {
      String address = TestNetwork.address(host);
      client.append("Host h%d\n  HostName %s\n".formatted(host, address));
      keys.append(address + " " + Files.readString(Path.of(hostKey + ".pub")));
      Path log = folder.resolve("sshd-" + host + ".log");
      Object[] ownClock = {"unshare", "--time", "--monotonic", host * 10_000, "--fork"};
      Object[] ownDisk = {"sh", "-c", HIDE_THEN_RUN, "sh", operator, Outpace.HOME};
      Object[] hardened = host % 2 == 0 ? TestNetwork.noexec(TEMPORARY) : new Object[0];
      TestNetwork.start(
          network.on(host, ownClock, hardened, ownDisk, "/usr/sbin/sshd", "-De", "-f", server),
          log);
      await().until(() -> Files.readString(log).contains("Server listening"));
    }
    Files.writeString(known, keys);
    // The last line must have no effect: Outpace checks host keys regardless.
    client.append(
        """
        Host %s*
          HostName %s
          ProxyJump jump
        Host jump
          HostName %s
          KnownHostsCommand /bin/sleep 0.4
        Host stranger
          HostName %s
          HostKeyAlias stranger
        Host refusing
          HostName %s
        Host *
          IdentityFile %s
          IdentityAgent none
          UserKnownHostsFile %s
          StrictHostKeyChecking no
        """
            .formatted(
                BEHIND_JUMP_HOST,
                TestNetwork.address(3),
                TestNetwork.address(2),
                TestNetwork.address(2),
                TestNetwork.address(1),
                userKey,
                known));
    Path config = Files.writeString(operator.resolve("ssh.config"), client);
    return new SshHosts(operator, config, folder.resolve("it's a $(disk); *"));
  }

  /** Writes a hosts file in which every host keeps its files under {@link #disks}. */
  Path file(String... lines) throws IOException {
    StringBuilder text = new StringBuilder();
    for (String line : lines) {
      text.append(line + " dir=\"" + disks + "\"\n");
    }
    return Files.writeString(operator.resolve("hosts"), text);
  }

  /** This machine's, so that the hosts' nodes find its class archives. */
  private static String cache() {
    return System.getenv().getOrDefault("XDG_CACHE_HOME", System.getenv("HOME") + "/.cache");
  }

  private static Path key(Path file) {
    Outpace.run(
            Outpace.program("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", file), Map.of())
        .ok();
    return file;
  }
}
