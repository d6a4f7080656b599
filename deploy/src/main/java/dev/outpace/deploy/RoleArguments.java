package dev.outpace.deploy;

import dev.outpace.runtime.Address;
import dev.outpace.runtime.Endpoint;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The command lines of the roles. They name files of secrets, never a secret. */
record RoleArguments(Path dir, ClusterSpec spec, boolean temporary) {
  /**
   * The command line of the coordinator of this name.
   *
   * @param neighbours how many earlier coordinators share the machine; each has taken one port,
   *     counting up from that of {@code --listen}
   */
  List<String> coordinator(Machine machine, String name, int neighbours) throws IOException {
    List<String> words = common("coordinator", machine);
    if (spec.coordinators() > 1) {
      words.addAll(List.of("--id=" + name, "--coordinators=" + spec.coordinators()));
    }
    Optional<Address> wanted =
        spec.get("listen")
            .map(Address::parse)
            .map(at -> at.port() == 0 ? at : new Address(at.host(), at.port() + neighbours));
    words.addAll(spec.arguments("edges", "pace", "link", "seed"));
    if (spec.fixesBatches()) {
      words.addAll(spec.arguments("users", "window"));
    }
    words.addAll(spec.arguments(ClusterSpec.TRACE_COLUMNS));
    Host host = machine.host();
    if (host == null) {
      words.addAll(spec.arguments("delay", "advertise"));
      wanted.ifPresent(listen -> words.add("--listen=" + listen));
      return words;
    }
    words.add(
        "--delay="
            + TraceFile.in(spec.delay()).map(trace -> trace.at(trace.copy())).orElse(spec.delay()));
    // The edge nodes were told the port, so a coordinator that comes back must take the same.
    Address listen = wanted.orElse(new Address("0.0.0.0", 0));
    Optional<Address> earlier = Address.recordedIn(dir, name);
    if (listen.port() == 0 && earlier.isPresent()) {
      listen = new Address(listen.host(), earlier.get().port());
    }
    words.add("--listen=" + listen);
    words.add("--advertise=" + spec.get("advertise").orElse(spec.launcher().address(host, spec)));
    return words;
  }

  List<String> edge(Machine machine, List<String> nodes) throws IOException {
    List<String> words = common("edge", machine);
    words.add("--id=" + String.join(",", nodes));
    words.addAll(spec.arguments("threads"));
    if (machine.host() == null && spec.get("threads").isEmpty()) {
      int cores = Runtime.getRuntime().availableProcessors();
      words.add("--threads=" + (cores + spec.edges() - 1) / spec.edges());
    }
    if (machine.host() != null) {
      words.add("--coordinator=" + Address.join(Endpoint.of(dir).locateAll()));
    }
    return words;
  }

  static List<String> user(Machine machine, Endpoint endpoint) throws IOException {
    List<String> words = new ArrayList<>(List.of("user"));
    if (machine.host() == null) {
      words.add("--dir=" + endpoint.dir().toAbsolutePath());
      words.add("--credentials=" + endpoint.credentials().folder().toAbsolutePath());
    } else {
      words.add("--dir=" + machine.folder());
    }
    if (machine.host() != null || !endpoint.addresses().isEmpty()) {
      words.add("--coordinator=" + Address.join(endpoint.locateAll()));
    }
    if (endpoint.insecure()) {
      words.add("--insecure");
    }
    return words;
  }

  private List<String> common(String role, Machine machine) throws IOException {
    List<String> words = new ArrayList<>(List.of(role, "--dir=" + machine.folder()));
    if (spec.insecure()) {
      words.add("--insecure");
    }
    Host host = machine.host();
    if (host == null && temporary) {
      words.add("--exit-with=" + ProcessHandle.current().pid());
    }
    if (host != null && !host.metrics().isEmpty()) {
      words.add("--metrics-listen=" + new Address(host.metrics(), 0));
    }
    return words;
  }
}
