package dev.outpace.runtime.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** A small text file of {@code key=value} lines, of which the first is {@code format=1}. */
public final class Settings {
  private static final String FORMAT = "1";

  private final Path file;
  private final Map<String, String> values = new HashMap<>();

  private Settings(Path file) {
    this.file = file;
  }

  public static void write(Path file, Map<String, String> values) throws IOException {
    StringBuilder text = new StringBuilder("format=" + FORMAT + "\n");
    new TreeMap<>(values).forEach((key, value) -> text.append(key + "=" + value + "\n"));
    try (PendingFile pending = new PendingFile(file)) {
      pending.out().write(text.toString().getBytes(UTF_8));
      pending.commit();
    }
  }

  public static Settings read(Path file) throws IOException {
    Settings settings = new Settings(file);
    for (String line : new String(Files.readAllBytes(file), UTF_8).lines().toList()) {
      int equals = line.indexOf('=');
      if (equals > 0) {
        settings.values.put(line.substring(0, equals).strip(), line.substring(equals + 1).strip());
      }
    }
    if (!settings.get("format").equals(FORMAT)) {
      throw new NewerFormatException(file, settings.get("format"));
    }
    return settings;
  }

  public String get(String key) throws IOException {
    String value = values.get(key);
    if (value == null) {
      throw new DamagedFileException(file, "it has no line '" + key + "='");
    }
    return value;
  }
}
