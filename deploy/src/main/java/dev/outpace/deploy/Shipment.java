package dev.outpace.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Role;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/** What another host needs: the distribution, and the secrets of its own roles and no others. */
final class Shipment {
  private static final String INCOMING = Machine.PACKAGE + ".new";

  private final Path home = Installation.home();
  private final Credentials credentials;
  private final List<Path> files;
  private final String stamp;

  Shipment(Credentials credentials) throws IOException {
    this.credentials = credentials;
    try (Stream<Path> all = Files.walk(home)) {
      files =
          all.filter(Files::isRegularFile)
              .map(home::relativize)
              .filter(file -> Stream.of("bin", "conf", "lib", "VERSION").anyMatch(file::startsWith))
              .sorted()
              .toList();
    }
    CRC32C checksum = new CRC32C();
    for (Path file : files) {
      checksum.update(file.toString().getBytes(UTF_8));
      checksum.update(Files.readAllBytes(home.resolve(file)));
    }
    stamp = "/.checksum-" + Long.toHexString(checksum.getValue());
  }

  /** Copies what is missing or has changed, and checks that it runs there. */
  void deliver(Machine machine, Host host) throws IOException {
    if (machine.ask("list", Machine.PACKAGE + stamp).isEmpty()) {
      machine.ask("run", "rm", "-rf", INCOMING);
      for (Path file : files) {
        machine.put(home.resolve(file), INCOMING + "/" + file);
      }
      machine.ask("run", "touch", INCOMING + stamp);
      // Running nodes keep the jars they have open.
      machine.ask("run", "rm", "-rf", Machine.PACKAGE);
      machine.ask("run", "mv", INCOMING, Machine.PACKAGE);
    }
    machine.ask("run", machine.command(List.of("--check-java")));

    boolean coordinator = host.roles().contains("coordinator");
    for (Role role : Role.values()) {
      send(
          machine, credentials.tokenFile(role), coordinator || host.roles().contains(role.label()));
    }
    send(machine, credentials.privateKey(), coordinator);
    send(machine, credentials.certificate(), true);
  }

  private static void send(Machine machine, Path file, boolean needed) throws IOException {
    String path = "credentials/" + file.getFileName();
    if (needed && Files.exists(file)) {
      machine.put(file, path);
    } else {
      machine.ask("run", "rm", "-f", path);
    }
  }
}
