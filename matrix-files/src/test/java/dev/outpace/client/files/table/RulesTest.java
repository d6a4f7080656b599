package dev.outpace.client.files.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.outpace.client.files.ReadOptions;
import dev.outpace.client.files.Samples;
import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.text.Text;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every rule for tables, with a file that it decides and what comes of that. */
public class RulesTest {
  /** The rule, the file with | for a line break, and its values or the flag that is asked for. */
  public static Stream<Arguments> examples() {
    return Stream.of(
        arguments(HeaderRule.ONLY_ROW, "0,1,2", "0 1 2"),
        arguments(HeaderRule.PRINTED_FRAME, "  0 1|0 5 6|1 7 8", "5 6 / 7 8"),
        arguments(HeaderRule.IRREGULAR, "2 3|5 6 7|8 9 1", "--skip-lines 1"),
        arguments(HeaderRule.EMPTY_CORNER, ",5,7|a,1,2", "1 2"),
        arguments(HeaderRule.MISSING_CORNER, ",5,7|3,4,9", "--header yes"),
        arguments(HeaderRule.TEXT_AMONG_NUMBERS, "a,7,b|5,6,7", "--header yes"),
        arguments(HeaderRule.COLUMN_NUMBERS, "0,1,2|5,6,7", "--header yes"),
        arguments(HeaderRule.COLUMN_NUMBERS, "1,2,3|0.5,0.5,0.5", "--header yes"),
        arguments(HeaderRule.YEARS, "2019,2020|5,6", "--header yes"),
        arguments(HeaderRule.NAMED_CORNER, "word,1,2|the,5,6", "--header yes"),
        arguments(HeaderRule.QUOTED_NUMBERS, "\"1\",\"2\"|5,6", "--header yes"),
        arguments(HeaderRule.SHORT_COUNT, "0,1|1,0", "0 1 / 1 0"),
        arguments(HeaderRule.VALUES, "1,2,3|4,5,6", "1 2 3 / 4 5 6"),
        arguments(CommaRule.NAME_AND_LIST, "cat\t100,200,300|dog\t400,500,600", "--decimal point"),
        arguments(CommaRule.NAME_AND_LIST, "cat\t1,5|dog\t2,7", "--decimal comma"),
        arguments(CommaRule.DECIMALS_OR_COLUMNS, "1,5|0,05", "--decimal comma"),
        arguments(CommaRule.TWO_COLUMNS, "1,5|2,5", "1 5 / 2 5"),
        arguments(CommaRule.NO_DOUBT, "cat;1,5|dog;2,7", "1.5 / 2.7"),
        arguments(ColumnRule.LAST_OR_EMPTY, "x|5|6", "5 / 6"),
        arguments(ColumnRule.PANDAS_INDEX, ",Unnamed: 0.1,Unnamed: 0,a|0,4,4,5|1,2,2,6", "5 / 6"),
        arguments(ColumnRule.EMPTY_CORNER, ",,a|0,7,5|0,8,6", "5 / 6"),
        arguments(ColumnRule.R_ROW_NUMBERS, "a,b|1,5,6|2,7,8", "5 6 / 7 8"),
        arguments(ColumnRule.DATES, "2024-01-05 12:30:00,5|2024-01-06 12:30:00,6", "5 / 6"),
        arguments(ColumnRule.NUMBERED_NAMES, "row 1,5,6|row 2,7,8", "5 6 / 7 8"),
        arguments(ColumnRule.NUMBERED_NAMES, "     [,1] [,2]|[1,] 5 6|[2,] 7 8", "5 6 / 7 8"),
        arguments(ColumnRule.NAME_AND_VALUE, "710:-1.25 0.5|205:2 7", "--row-names yes"),
        arguments(ColumnRule.NAME_AND_VALUE, "cat\t1.5,2,3|dog\t4,5,6", "--row-names yes"),
        arguments(ColumnRule.NAME_AND_VALUE, "cat 1,2,3|dog 4,5,6", "--row-names yes"),
        arguments(ColumnRule.NAME_AND_VALUE, "cat\tTRUE,FALSE|dog\tTRUE,TRUE", "--row-names yes"),
        arguments(ColumnRule.WORDS, "the,5|1/2,6|x1,7", "5 / 6 / 7"),
        arguments(ColumnRule.WORDS, ",word,a|0,the,5|1,of,6", "5 / 6"),
        arguments(ColumnRule.WORDS, "id,a|3fa8,5|07c1,6", "5 / 6"),
        arguments(ColumnRule.NUMBER_LIKE, "1/2,5|1/4,6", "--row-names yes"),
        arguments(ColumnRule.NUMBER_LIKE, "share,b|10%,5|20%,6", "--row-names yes"),
        arguments(ColumnRule.NUMBER_LIKE, "$5,5|?,6|-,8|7,7", "--row-names yes"),
        arguments(ColumnRule.INDEX_HEADING, "time,a|0,5|9,6", "--row-names yes"),
        arguments(ColumnRule.INDEX_HEADING, ",id,a|0,7,5|1,9,6", "--index-columns 2"),
        arguments(ColumnRule.SET_APART, "a,b|7,5,1|9,6,1", "--row-names yes"),
        arguments(ColumnRule.RISING, "t,n1,n2|0.1,5,5|0.4,3,6|2.0,4,1", "--row-names yes"),
        arguments(
            ColumnRule.RISING,
            "\"\",\"X\",\"a\"|\"1\",1,5|\"2\",2,3|\"3\",3,4",
            "--index-columns 2"),
        arguments(ColumnRule.RISING, "0 5|10 3|20 4|30 4|40 9|50 1|60 2|70 2", "--row-names yes"),
        arguments(ColumnRule.IDS_BESIDE_FRACTIONS, "34 .5|1 .2|33 .1|3 .7|2 .1", "--row-names yes"),
        arguments(ColumnRule.SHORT_COUNT, "1 5|2 3|3 4", "1 5 / 2 3 / 3 4"),
        arguments(ColumnRule.VALUES, "n1,n2|1,5|3,3|5,4", "1 5 / 3 3 / 5 4"),
        arguments(ColumnRule.VALUES, "alpha,beta|1,2|3,4|5,6", "1 2 / 3 4 / 5 6"),
        arguments(BitRule.ROWS_OF_BITS, "# H|110|011", "1 1 0 / 0 1 1"),
        arguments(BitRule.ROWS_OF_BITS, "check,bits|a,10|b,'01", "1 0 / 0 1"),
        arguments(BitRule.ROWS_OF_BITS, "1".repeat(17), "1 ".repeat(17)),
        arguments(BitRule.BITS_OR_NUMBERS, "110|101", "--bits yes"),
        arguments(BitRule.BITS_OR_NUMBERS, "110100|11010", "--bits yes"),
        arguments(BitRule.GROUPS_OF_BITS, "0110 1001|1100 0011", "--bits yes"),
        arguments(BitRule.ROWS_OF_DIGITS, "0120|2011", "--bits no"),
        arguments(BitRule.NUMBERS, "1|10|100|1000", "1 / 10 / 100 / 1000"));
  }

  @ParameterizedTest
  @MethodSource("examples")
  void aRuleDecidesItsExample(Enum<?> rule, String lines, String outcome) throws IOException {
    String text = lines.replace('|', '\n');
    ReadOptions options = ReadOptions.AUTO;
    Input input = Samples.input(text.getBytes(StandardCharsets.UTF_8), options);
    LayoutFinder finder = new LayoutFinder(input, TableSample.of(input, Text.of(input)));
    if (outcome.startsWith("--")) {
      assertThatThrownBy(() -> Samples.open(text, options))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(outcome);
      var unused = catchThrowable(finder::find);
    } else {
      assertThat(Samples.open(text, options).toRows()).isDeepEqualTo(Samples.matrix(outcome));
      finder.find();
    }
    assertThat(finder.applied()).contains(rule);
  }

  @Test
  void everyRuleHasAnExample() {
    List<Object> shown = examples().map(example -> example.get()[0]).toList();
    Stream.<Enum<?>[]>of(
            HeaderRule.values(), CommaRule.values(), ColumnRule.values(), BitRule.values())
        .flatMap(Arrays::stream)
        .forEach(rule -> assertThat(shown).contains(rule));
  }

  @Test
  void theDocsExplainEveryFlagThatARuleAsksFor() throws IOException {
    Path page = Path.of(System.getProperty("outpace.root"), "docs/reference/files.md");
    String docs = Files.readString(page);
    assertThat(examples().map(example -> (String) example.get()[2]).filter(s -> s.startsWith("--")))
        .isNotEmpty()
        .allSatisfy(flag -> assertThat(docs).contains("`" + flag.split(" ", -1)[0] + " "));
  }
}
