package dev.outpace.runtime.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * A small text file of {@code key=value} lines, of which the first gives its format. Unknown keys
 * are passed over. Older files lack a key that was added since, so ask {@link #has} before reading
 * one.
 */
public final class Settings {
  private final Path file;
  private final Map<String, String> values = new HashMap<>();

  private Settings(Path file) {
    this.file = file;
  }

  /** Writes a file of format 1. */
  public static void write(Path file, Map<String, String> values) throws IOException {
    write(file, 1, values);
  }

  public static void write(Path file, int format, Map<String, String> values) throws IOException {
    Files.createDirectories(Objects.requireNonNullElse(file.getParent(), Path.of(".")));
    StringBuilder text = new StringBuilder("format=" + format + "\n");
    new TreeMap<>(values).forEach((key, value) -> text.append(key + "=" + value + "\n"));
    byte[] content = text.toString().getBytes(UTF_8);
    // A role whose disk is full can then still start.
    if (Files.isRegularFile(file)
        && Files.isReadable(file)
        && Arrays.equals(Files.readAllBytes(file), content)) {
      return;
    }
    try (PendingFile pending = new PendingFile(file)) {
      pending.out().write(content);
      pending.commit();
    }
  }

  /** Reads a file of format 1. */
  public static Settings read(Path file) throws IOException {
    return read(file, 1);
  }

  /** Reads a file of any format up to {@code newest}. */
  public static Settings read(Path file, int newest) throws IOException {
    Settings settings = new Settings(file);
    for (String line : new String(Files.readAllBytes(file), UTF_8).lines().toList()) {
      int equals = line.indexOf('=');
      if (equals > 0) {
        settings.values.put(line.substring(0, equals).strip(), line.substring(equals + 1).strip());
      }
    }
    String format = settings.get("format");
    if (!format.matches("[1-9][0-9]{0,8}")) {
      throw new DamagedFileException(file, "its format is no number");
    }
    if (Integer.parseInt(format) > newest) {
      throw new NewerFormatException(file, format);
    }
    return settings;
  }

  public int format() throws IOException {
    return Integer.parseInt(get("format"));
  }

  public boolean has(String key) {
    return values.containsKey(key);
  }

  /** The value of a line whose absence is damage. */
  public String get(String key) throws IOException {
    String value = values.get(key);
    if (value == null) {
      throw new DamagedFileException(file, "it has no line '" + key + "='");
    }
    return value;
  }
}
