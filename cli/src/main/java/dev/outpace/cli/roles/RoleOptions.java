package dev.outpace.cli.roles;

import dev.outpace.cli.common.Console;
import dev.outpace.runtime.Address;
import dev.outpace.runtime.IoErrors;
import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What the long-running roles have in common. */
final class RoleOptions {
  @Option(
      names = "--metrics-listen",
      paramLabel = "HOST:PORT",
      description = "Where to serve /metrics, /live and /ready (default: a free loopback port).")
  Address metricsListen = new Address("127.0.0.1", 0);

  @Option(
      names = "--exit-with",
      paramLabel = "PID",
      description = "Stop when this process has ended.")
  @Nullable Long exitWith;

  /** Blocks until the process is told to stop, and then closes the role, which drains it. */
  int serve(Closeable role) throws InterruptedException {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> close(role)));
    if (exitWith == null) {
      new CompletableFuture<Boolean>().join();
    } else {
      // A handle knows its process's start time, so a pid that is reused does not fool it.
      var owner = ProcessHandle.of(exitWith);
      while (owner.map(ProcessHandle::isAlive).orElse(false)) {
        TimeUnit.MILLISECONDS.sleep(500);
      }
    }
    return 0;
  }

  private static void close(Closeable role) {
    try {
      role.close();
    } catch (IOException e) {
      Console.error(IoErrors.describe(e));
    }
  }
}
