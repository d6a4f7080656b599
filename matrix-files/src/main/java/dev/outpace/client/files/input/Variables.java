package dev.outpace.client.files.input;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The variables that MATLAB or Octave saved in a file, of which one is to be read. */
public final class Variables {
  /** Reads one variable. */
  @FunctionalInterface
  public interface Opener {
    /** Takes the file under a name that includes the variable's. */
    Content open(Input variable) throws IOException;
  }

  /** Structs within structs are followed this deep. */
  public static final int DEEPEST = 16;

  private static final int MOST = 100_000;

  private final Input input;
  private final Map<String, Opener> all = new LinkedHashMap<>();
  private final Set<String> notData = new HashSet<>();

  public Variables(Input input) {
    this.input = input;
  }

  /** Adds a variable. As in MATLAB and Octave, it replaces an earlier one of the same name. */
  public void add(String name, Opener opener) {
    if (all.put(name, opener) != null) {
      input.notice("skipped an earlier variable that is also named " + Input.quote(name));
    }
    if (all.size() > MOST) {
      throw input.refuse("has over %d variables; save the matrix in a file of its own", MOST);
    }
    notData.remove(name);
  }

  public void addComplex(String name) {
    add(
        name,
        variable -> {
          throw variable.refuseComplex();
        });
  }

  /** Adds what may hold numbers, but is not read, such as "a cell array". */
  public void addUnreadable(String name, String kind) {
    add(
        name,
        variable -> {
          throw variable.refuse(
              "is %s, not a matrix; save the matrix as a variable of its own", kind);
        });
  }

  /** Adds text or a function, which the user need not choose between. */
  public void addNotData(String name, String kind) {
    addUnreadable(name, kind);
    notData.add(name);
  }

  /** Reads the variable that the user named, or the only one that may be data. */
  public Content open() throws IOException {
    List<String> names = new ArrayList<>(all.keySet());
    if (input.options.tensor() == null && !notData.isEmpty() && notData.size() < all.size()) {
      names.removeAll(notData);
      input.notice("skipped the variables that hold text or functions");
    }
    String name = TensorChoice.among(input, "variable", names);
    return Objects.requireNonNull(all.get(name)).open(input.member("variable", name, input.bytes));
  }

  /** The shape of a variable. These programs have no 1-D arrays, so one column is a vector. */
  public static Shape shape(Input variable, long... sizes) {
    Shape shape = Shape.of(variable, sizes);
    return new Shape(shape.rows(), shape.cols(), shape.cols() == 1);
  }
}
