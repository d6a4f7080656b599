package dev.outpace.lab.report;

import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A headless Chromium or Chrome. */
record Browser(Path program) {
  private static final List<String> NAMES =
      List.of("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome");
  private static final List<String> FLAGS =
      List.of(
          "--headless",
          "--disable-gpu",
          "--disable-quic",
          "--no-first-run",
          "--disable-background-networking",
          "--disable-component-update",
          "--disable-sync",
          "--host-resolver-rules=MAP * ~NOTFOUND",
          "--dump-dom");
  private static final int PATIENCE_SECONDS = 120;

  static Optional<Browser> onPath() {
    String[] folders = Objects.toString(System.getenv("PATH"), "").split(File.pathSeparator, -1);
    return NAMES.stream()
        .flatMap(
            name -> Arrays.stream(folders).filter(f -> !f.isEmpty()).map(f -> Path.of(f, name)))
        .filter(Files::isExecutable)
        .findFirst()
        .map(Browser::new);
  }

  /** The page's HTML once its scripts have run. */
  String load(Path page) throws IOException {
    Path scratch = Files.createTempDirectory("outpace-browser-");
    List<String> command = new ArrayList<>(List.of(program.toString()));
    command.addAll(FLAGS);
    command.add("--user-data-dir=" + scratch.resolve("profile"));
    if ("root".equals(System.getProperty("user.name"))) {
      // Chromium refuses to start as root with its sandbox on.
      command.add("--no-sandbox");
    }
    command.add(page.toUri().toString());
    Path dom = scratch.resolve("dom.html");
    try {
      Process process =
          new ProcessBuilder(command)
              .redirectOutput(dom.toFile())
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      await(process);
      return Files.readString(dom);
    } finally {
      try (Stream<Path> files = Files.walk(scratch)) {
        files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
      }
    }
  }

  private void await(Process process) throws IOException {
    try {
      if (!process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS) || process.exitValue() != 0) {
        throw new IOException(program + " did not draw the report.");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted while waiting for " + program + ".");
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }
}
