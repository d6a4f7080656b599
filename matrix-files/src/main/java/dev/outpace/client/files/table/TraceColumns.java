package dev.outpace.client.files.table;

import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.table.TraceTable.Field;
import dev.outpace.coding.BadInputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Chooses the columns of a trace that hold delays. It refuses where it would have to guess. */
final class TraceColumns {
  private static final Pattern RANGE = Pattern.compile("([1-9]\\d{0,8})(?:-([1-9]\\d{0,8}))?");

  private final Input input;
  private final TraceTable table;

  TraceColumns(Input input, TraceTable table) {
    this.input = input;
    this.table = table;
  }

  /** Those that the user lists, by heading, by number from 1, or as a range of numbers. */
  List<Field> named(String list) {
    List<String> words = Pattern.compile(",").splitAsStream(list).map(String::strip).toList();
    // Among other headings, one that is a number is a heading too.
    boolean numbers = words.stream().allMatch(RANGE.asMatchPredicate());
    List<Field> chosen = new ArrayList<>();
    for (String word : words) {
      List<Field> headed =
          numbers
              ? List.of()
              : table.fields().stream().filter(field -> heads(word, field)).toList();
      if (headed.size() > 1) {
        throw input.refuse(
            "has %d columns headed %s; give --trace-columns their numbers",
            headed.size(), Input.quote(word));
      }
      chosen.addAll(headed.isEmpty() ? numbered(word) : headed);
    }
    if (chosen.isEmpty()) {
      throw unknown(list);
    }
    return chosen;
  }

  private static boolean heads(String word, Field field) {
    return !word.isEmpty() && field.name().equalsIgnoreCase(TimeUnits.bare(TimeUnits.joined(word)));
  }

  private List<Field> numbered(String word) {
    Matcher range = RANGE.matcher(word);
    if (range.matches()) {
      int first = Integer.parseInt(range.group(1));
      int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
      if (first <= last && last <= table.fields().size()) {
        return table.fields().subList(first - 1, last);
      }
    }
    throw unknown(word);
  }

  private BadInputException unknown(String word) {
    String headings =
        table.fields().stream()
            .map(Field::name)
            .filter(name -> !name.isEmpty())
            .collect(Collectors.joining(","));
    return input.refuse(
        "has no column %s; give --trace-columns numbers from 1 to %d%s",
        Input.quote(word),
        table.fields().size(),
        headings.isEmpty() ? "" : ", or headings from " + Input.quote(headings));
  }

  /** The column that says whose delays each row holds, if the rows are of several nodes. */
  Optional<Field> nodeNames() {
    return table.fields().stream()
        .filter(
            field ->
                TraceNames.headsNodes(field.name())
                    || (field.isText() && field.head().stream().allMatch(TraceNames::isANode)))
        .filter(field -> Set.copyOf(field.cells()).size() > 1)
        .filter(field -> field.isText() || field.head().stream().allMatch(Grid::isWhole))
        .findFirst();
  }

  /** The columns that are left when dates, names and ids have been skipped. */
  List<Field> found() {
    List<Field> filled = table.fields().stream().filter(field -> !isBlank(field)).toList();
    List<Field> numeric = filled.stream().filter(field -> !field.isText()).toList();
    List<Field> unnamed =
        new ArrayList<>(numeric.stream().filter(field -> !headsNoDelays(field)).toList());
    if (unnamed.isEmpty()) {
      // A lone column of times may be headed "time".
      unnamed.addAll(numeric.subList(Math.max(0, numeric.size() - 1), numeric.size()));
    }
    if (unnamed.isEmpty()) {
      throw input.refuse(
          "has no column of numbers; give a row for each request and a column for each node");
    }
    Map<Field, double[]> columns = new LinkedHashMap<>();
    List<double[]> values = table.numbers().apply(unnamed);
    unnamed.forEach(field -> columns.put(field, values.get(columns.size())));
    skipDates(columns);
    List<Field> chosen = List.copyOf(columns.keySet());
    // Where a row is a node, a column is a request, and has too few values to judge it by.
    if (nodeNames().isEmpty()) {
      refuseDoubts(columns);
      filled.stream().filter(Field::isText).forEach(field -> refuseStrangeText(field, chosen));
    }
    String skipped =
        filled.stream()
            .filter(field -> !columns.containsKey(field))
            .map(Field::label)
            .collect(Collectors.joining(", "));
    if (!skipped.isEmpty()) {
      input.notice("found no delays in " + skipped + "; --trace-columns chooses the columns");
    }
    return chosen;
  }

  private static boolean isBlank(Field field) {
    return field.name().isEmpty()
        && !field.cells().isEmpty()
        && field.cells().stream().allMatch(String::isEmpty);
  }

  /** An empty heading at the left is that of an index, as pandas and R write it. */
  private boolean headsNoDelays(Field field) {
    boolean corner =
        field.heading() != null
            && table.fields().subList(0, field.at() + 1).stream()
                .allMatch(each -> each.name().isEmpty());
    return corner || TraceNames.headsRequests(field.name()) || TraceNames.headsNodes(field.name());
  }

  /** A date in three columns: a year, with a month and a day on either side of it. */
  private void skipDates(Map<Field, double[]> columns) {
    List<Field> all = table.fields();
    for (int at = 0; at + 3 <= all.size() && columns.size() > 1; at++) {
      List<Field> three = all.subList(at, at + 3);
      boolean yearFirst = holds(columns, three.get(0), 1970, 2100);
      Field one = three.get(yearFirst ? 1 : 0);
      Field other = three.get(yearFirst ? 2 : 1);
      if ((yearFirst || holds(columns, three.get(2), 1970, 2100))
          && ((isMonth(columns, one) && isDay(columns, other))
              || (isDay(columns, one) && isMonth(columns, other)))
          && !three.containsAll(columns.keySet())) {
        three.forEach(columns::remove);
      }
    }
  }

  private static boolean isMonth(Map<Field, double[]> columns, Field field) {
    return holds(columns, field, 1, 12) || Grid.most(field.head(), TraceNames::isAMonth);
  }

  private static boolean isDay(Map<Field, double[]> columns, Field field) {
    return holds(columns, field, 1, 31)
        || Grid.most(field.head(), cell -> cell.matches("\\d\\d?,"));
  }

  private static boolean holds(Map<Field, double[]> columns, Field field, int least, int most) {
    double[] values = columns.get(field);
    return values != null
        && !TraceNames.isANode(field.name())
        && TraceDoubts.within(values, least, most);
  }

  private void refuseDoubts(Map<Field, double[]> columns) {
    TraceDoubts doubts = new TraceDoubts(columns);
    List<Field> all = List.copyOf(columns.keySet());
    List<Field> sure = all.stream().filter(field -> doubts.about(field).isEmpty()).toList();
    for (Field field : all) {
      Optional<String> doubt = doubts.about(field);
      if (doubt.isPresent()) {
        throw input.refuse(
            "has numbers in %s that could be delays or %s; name the nodes' columns, as in %s%s",
            field.label(), doubt.get(), sure.isEmpty() ? "" : flag(sure) + ", or ", flag(all));
      }
    }
  }

  /** Text is skipped if it is a date, or plainly names the requests. */
  private void refuseStrangeText(Field field, List<Field> chosen) {
    List<String> cells = field.head();
    if (Grid.most(cells, TraceNames::isAMoment)
        || Grid.most(cells, TraceNames::isARequest)
        || TraceNames.headsRequests(field.name())) {
      return;
    }
    if (!Grid.most(cells, Names::isWord) || TraceNames.isANode(field.name())) {
      throw input.refuse(
          "has %s in %s, which is no delay; write a number with ms or s, or leave the column out with %s",
          Input.quote(cells.get(0)), field.label(), flag(chosen));
    }
    int names = Set.copyOf(cells).size();
    if (names > 1
        && (names == cells.size() || chosen.size() == 1)
        && !chosen.stream().map(Field::name).allMatch(TraceNames::isANode)) {
      throw input.refuse(
          "has names such as %s in %s, which could be of nodes or of requests; head that column 'node' if they are nodes, or give %s",
          Input.quote(cells.get(0)), field.label(), flag(chosen));
    }
  }

  /** The flag that chooses these columns, with each run of them as a range. */
  static String flag(List<Field> fields) {
    List<String> runs = new ArrayList<>();
    for (int from = 0, to; from < fields.size(); from = to + 1) {
      to = from;
      while (to + 1 < fields.size() && fields.get(to + 1).at() == fields.get(to).at() + 1) {
        to++;
      }
      runs.add((fields.get(from).at() + 1) + (to > from ? "-" + (fields.get(to).at() + 1) : ""));
    }
    return "--trace-columns " + String.join(",", runs);
  }
}
