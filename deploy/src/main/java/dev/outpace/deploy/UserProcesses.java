package dev.outpace.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.outpace.runtime.Credentials;
import dev.outpace.runtime.Endpoint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The user processes of one command. Each also ends by itself when its input does. */
final class UserProcesses implements AutoCloseable {
  private final List<Process> processes = new CopyOnWriteArrayList<>();
  private @Nullable Machine here;

  /** This machine, with a temporary folder for the logs. */
  synchronized Machine here() throws IOException {
    if (here == null) {
      Path folder = Files.createTempDirectory("outpace-");
      here = Machine.local(folder, ClusterSpec.DEFAULT.withJavaOptions(), true);
    }
    return here;
  }

  Process start(int index, Machine machine, Endpoint endpoint) throws IOException {
    String key = Credentials.EMULATION_KEY_VARIABLE + "=" + endpoint.credentials().emulationKey();
    Process process = machine.attach(RoleArguments.user(machine, endpoint), key, log(index));
    processes.add(process);
    return process;
  }

  String lastWords(int index) throws IOException {
    try {
      return Logs.lastWords(new String(Files.readAllBytes(log(index)), UTF_8), "user");
    } catch (NoSuchFileException e) {
      return "It was stopped along with this command.";
    }
  }

  private Path log(int index) throws IOException {
    return Path.of(here().folder(), "user-" + (index + 1) + ".log");
  }

  @Override
  public synchronized void close() {
    processes.forEach(Process::destroy);
    for (Process process : processes) {
      process.onExit().completeOnTimeout(process, 3, TimeUnit.SECONDS).join().destroyForcibly();
    }
    if (here != null) {
      here.close();
    }
  }
}
