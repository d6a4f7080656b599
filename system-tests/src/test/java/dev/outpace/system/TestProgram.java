package dev.outpace.system;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Runs a class of the tests as a process, on a network that the tests themselves are not on. */
final class TestProgram {
  private TestProgram() {}

  /**
   * @param place makes a command run on that network
   */
  static ProcessBuilder command(
      Function<Object[], ProcessBuilder> place, Class<?> main, Object... arguments) {
    List<Object> words = new ArrayList<>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java"));
    words.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", main.getName()));
    words.addAll(List.of(arguments));
    ProcessBuilder command = place.apply(words.toArray());
    command.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    return command;
  }
}
