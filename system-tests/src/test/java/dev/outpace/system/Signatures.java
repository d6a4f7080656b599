package dev.outpace.system;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the JVM looks up when it links a program against a class, a line for each. */
final class Signatures {
  private Signatures() {}

  /** Prints the signatures of the named classes, for the folder of a new release. */
  public static void main(String[] names) throws ClassNotFoundException {
    for (String name : names) {
      of(Class.forName(name)).forEach(System.out::println);
    }
  }

  static String owner(String signature) {
    return signature.substring(0, signature.indexOf(':'));
  }

  static List<String> of(Class<?> type) {
    if (!Modifier.isPublic(type.getModifiers())) {
      return List.of();
    }
    Set<String> lines = new TreeSet<>();
    lines.add(type.isInterface() ? "interface" : "class");
    addSupertypes(type, lines);
    for (Constructor<?> constructor : type.getConstructors()) {
      lines.add("new" + parameters(constructor));
    }
    for (Field field : type.getFields()) {
      lines.add(member(field, field.getType()));
    }
    for (Method method : type.getMethods()) {
      // What is inherited from the JDK differs from one JDK to the next.
      if (method.getDeclaringClass().getName().startsWith("dev.outpace.")) {
        lines.add(member(method, method.getReturnType()) + parameters(method));
      }
    }
    return lines.stream().map(line -> type.getName() + ": " + line).toList();
  }

  private static void addSupertypes(Class<?> type, Set<String> lines) {
    Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .filter(parent -> parent != Object.class)
        .forEach(
            parent -> {
              lines.add("is " + parent.getName());
              addSupertypes(parent, lines);
            });
  }

  private static String member(Member member, Class<?> type) {
    String scope = Modifier.isStatic(member.getModifiers()) ? "static " : "";
    return scope + type.getTypeName() + " " + member.getName();
  }

  private static String parameters(Executable executable) {
    return Stream.of(executable.getParameterTypes())
        .map(Class::getTypeName)
        .collect(Collectors.joining(", ", "(", ")"));
  }
}
