package dev.outpace.client.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.outpace.client.files.input.Input;
import dev.outpace.client.files.text.Labels;
import dev.outpace.coding.BadInputException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
  private static final ReadOptions AUTO = ReadOptions.AUTO;
  private static final String CLEAN = "1.5 -2 30 / 4 0.25 6";

  static Stream<Arguments> savedForms() {
    return Stream.of(
        arguments("1.5,-2,30\n4,0.25,6", ""),
        arguments("\ufeff1.5,-2,30\r\n4,0.25,6\r\n\u001a", ""),
        arguments("1.5,-2,30\r4,0.25,6\r", ""),
        arguments("\n 1.5 ,\t-2, 30 \n \n4,\u00a0.25,+6.\n\n", "2 blank lines"),
        arguments("```csv\n１．５,-2,30\n4,0.25,6\n```\n", "2 comments"),
        arguments("1.5\t-2\t30\n4\t0.25\t6\n", ""),
        arguments("  1.5   -2\t30\n  4.0 0.25  6\n", ""),
        arguments("1.5|-2|30\n4|0.25|6\n", ""),
        arguments("15e-1,\u22122,3.0E+01\n0.4D1,2.500000000000000000e-01,6\n", ""),
        arguments("\"1.5\",\"-2\",\"30\"\n\"4\", \"0.25\" ,'6'\n", ""),
        arguments("sep=;\n1.5;-2;30\n4;0.25;6\n", ""),
        arguments("1,5;-2;30\n4;0,25;6\n", "decimal marks"),
        arguments("1,5\t-2\t30\n4\t0,25\t6\n", "decimal marks"),
        arguments("1,5 -2 30\n4 0,25 6\n", "decimal marks"),
        arguments("\"1,5\",-2,30\n4,\"0,25\",6\n", "decimal marks"),
        arguments("1.5,-2,30,\n4,0.25,6,\n", "empty cells at the ends"),
        arguments(",,,\n,1.5,-2,30\n,4,0.25,6\n", "empty columns"),
        arguments("1.5,-2,30\n,,\n4,0.25,6\n", "1 row of empty cells"),
        arguments("# a,b,c\n1.5,-2,30 # first\n% 7,8,9\n4,0.25,6\n// end", "4 comments"),
        arguments("# name: W\n# type: weights\n1.5,-2,30\n4,0.25,6\n", "2 comments"),
        arguments("Weights, run 7\n\n1.5,-2,30\n4,0.25,6\n", "title"),
        arguments("Weights,,\na,b,c\n1.5,-2,30\n4,0.25,6\n", "title 'Weights,,'"),
        arguments("Weights of run 7\n1.5 -2 30\n4 0.25 6\n", "title"),
        arguments("\"a\nb\",\"c,d\",e\n1.5,-2,30\n4,0.25,6\n", "header on line 1"),
        arguments(",0,1,2\n0,1.5,-2,30\n1,4,0.25,6\n", "row names"),
        arguments("\ta\tb\tc\n17\t1.5\t-2\t30\n3\t4\t0.25\t6\n", "row names"),
        arguments("     0     1   2\n0  1.5 -2.00  30\n1  4.0  0.25   6\n", "row names"),
        arguments("\"\";\"V1\";\"V2\";\"V3\"\n\"1\";1,5;-2;30\n\"2\";4;0,25;6\n", "row names"),
        arguments("\"V1\" \"V2\" \"V3\"\n\"1\" 1.5 -2 30\n\"2\" 4 0.25 6\n", "row names"),
        arguments("a,b,c\n1,1.5,-2,30\n2,4,0.25,6\n", "row names"),
        arguments("word,a,b,c\nnew york,1.5,-2,30\n\"x, y\",4,0.25,6\n", "row names"),
        arguments("the 1.5 -2 30\nof 4 0.25 6\n", "row names"));
  }

  @ParameterizedTest
  @MethodSource
  void savedForms(String text, String notice) throws IOException {
    MatrixFile file = Samples.open(text);
    assertThat(file.toRows()).isDeepEqualTo(Samples.matrix(CLEAN));
    if (notice.isEmpty()) {
      assertThat(file.notices()).isEmpty();
    } else {
      assertThat(String.join("\n", file.notices())).contains(notice);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void unicodeIsFoundWithOrWithoutAMark(String charset) throws IOException {
    for (String mark : List.of("", "\ufeff")) {
      MatrixFile file =
          Samples.open((mark + "café,1.5,-2,30\r\nthé,4,0.25,6\r\n").getBytes(charset));
      assertThat(file.toRows()).isDeepEqualTo(Samples.matrix(CLEAN));
      assertThat(file.rowNames()).containsExactly("café", "thé");
    }
  }

  @Test
  void aCodePageIsNeverGuessed() throws IOException {
    byte[] latin = "café,1\nthé,2\n".getBytes(StandardCharsets.ISO_8859_1);
    assertThat(Samples.open(latin).notices()).anyMatch(notice -> notice.contains("--encoding"));
    Input declared = Samples.input(latin, AUTO.withEncoding(StandardCharsets.ISO_8859_1));
    assertThat(Formats.open(declared).rowNames()).containsExactly("café", "thé");
  }

  static Stream<Arguments> ambiguousFilesNameTheFlagThatSettlesThem() {
    return Stream.of(
        arguments("0,1,2\n5,6,7\n", "--header yes", AUTO.withHeader(true), "5 6 7"),
        arguments("0,1,2\n5,6,7\n", "--header no", AUTO.withHeader(false), "0 1 2 / 5 6 7"),
        arguments("0\n0.5\n1.0\n", "--header yes", AUTO.withHeader(true), "0.5 / 1"),
        arguments("2019,2020\n5,6\n", "--header yes", AUTO.withHeader(true), "5 6"),
        arguments("a,7,b\n5,6,7\n", "--header yes", AUTO.withHeader(true), "5 6 7"),
        arguments("1O\n5\n6\n", "--header yes", AUTO.withHeader(true), "5 / 6"),
        arguments("about 0.5\n5\n6\n", "--header yes", AUTO.withHeader(true), "5 / 6"),
        arguments("\t0\t1\n1\t1\t0\n0\t1\t1\n", "--header yes", AUTO.withHeader(true), "1 0 / 1 1"),
        arguments(",5,7\n3,4,9\n", "--header yes", AUTO.withHeader(true), "4 9"),
        arguments("word,0,1\nthe,5,6\n", "--header yes", AUTO.withHeader(true), "5 6"),
        arguments("id,a\n7,5\n9,6\n", "--row-names yes", AUTO.withRowNames(true), "5 / 6"),
        arguments("id,a\n7,5\n9,6\n", "--row-names no", AUTO.withRowNames(false), "7 5 / 9 6"),
        arguments("a,b\n7,5,1\n9,6,1\n", "--row-names yes", AUTO.withRowNames(true), "5 1 / 6 1"),
        arguments("a,5\n##b,6\nc,7\n", "--row-names yes", AUTO.withRowNames(true), "5 / 6 / 7"),
        arguments("1,5\n0,05\n", "--decimal comma", AUTO.withDecimalComma(true), "1.5 / 0.05"),
        arguments("1,5\n2\n", "--decimal comma", AUTO.withDecimalComma(true), "1.5 / 2"),
        arguments("1.234;5\n", "--decimal comma", AUTO.withDecimalComma(true), "1234 5"),
        arguments("1,234\t5\n", "--decimal point", AUTO.withDecimalComma(false), "1234 5"),
        arguments("2 3\n1 5 9\n2 6 9\n", "--skip-lines 1", AUTO.withSkipLines(1), "1 5 9 / 2 6 9"),
        arguments("W 1 2\n5 7\n6 9\n", "--skip-lines 1", AUTO.withSkipLines(1), "5 7 / 6 9"),
        arguments(
            "1;2;3\n5,7,1\n6,9,1\n", "--skip-lines 1", AUTO.withSkipLines(1), "5 7 1 / 6 9 1"),
        arguments("1 000\t2 000\n", "--decimal point", AUTO.withDecimalComma(false), "1000 2000"),
        arguments("a,5\nTotal,5\n", "--row-names yes", AUTO.withRowNames(true), "5 / 5"),
        arguments("110\n101\n", "--bits yes", AUTO.withBits(true), "1 1 0 / 1 0 1"),
        arguments("110\n101\n", "--bits no", AUTO.withBits(false), "110 / 101"),
        arguments("01 1\n10 0\n", "--bits yes", AUTO.withBits(true), "0 1 1 / 1 0 0"),
        arguments("1/2,5\n1/4,6\n", "--row-names yes", AUTO.withRowNames(true), "5 / 6"),
        arguments(",id,a\n0,7,5\n", "--index-columns 2", AUTO.withIndexColumns(2), "5"),
        arguments(",id,a\n0,7,5\n", "--index-columns 1", AUTO.withIndexColumns(1), "7 5"),
        arguments("a,time\n5,7\n", "--index-columns 0", AUTO.withIndexColumns(0), "5 7"),
        arguments("1:2\n3:4\n", "--delimiter", AUTO.withDelimiter(':'), "1 2 / 3 4"));
  }

  @ParameterizedTest
  @MethodSource
  void ambiguousFilesNameTheFlagThatSettlesThem(
      String text, String flag, ReadOptions settled, String rows) throws IOException {
    assertThatThrownBy(() -> Samples.open(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(flag);
    assertThat(Samples.open(text, settled).toRows()).isDeepEqualTo(Samples.matrix(rows));
  }

  static Stream<Arguments> plainReadings() {
    return Stream.of(
        arguments("7", "7", ""),
        arguments("0,1,2", "0 1 2", ""),
        arguments("1,2,3\n4,5,6", "1 2 3 / 4 5 6", ""),
        arguments("1,0\n0,1", "1 0 / 0 1", ""),
        arguments("1.234,5.678", "1.234 5.678", ""),
        arguments("100 200\n300 400", "100 200 / 300 400", ""),
        arguments("TRUE,false\nFalse,True", "1 0 / 0 1", ""),
        arguments("9007199254740991,-1e300", "9007199254740991 -1e300", ""),
        arguments("0,1\n1,1", "0 1 / 1 1", "--header yes"),
        arguments("1,5\n2,5", "1 5 / 2 5", "--decimal comma"),
        arguments("0,5,5\n1,6,6\n2,7,7", "0 5 5 / 1 6 6 / 2 7 7", "--row-names yes"),
        arguments("1.234;5\n0,5;1.000,25", "1234 5 / 0.5 1000.25", "thousands"),
        arguments("\"1,234\",0.5", "1234 0.5", "thousands"),
        arguments("1\u00a0000\t2\u00a0000", "1000 2000", "thousands"));
  }

  @ParameterizedTest
  @MethodSource
  void plainReadings(String text, String rows, String notice) throws IOException {
    MatrixFile file = Samples.open(text);
    assertThat(file.toRows()).isDeepEqualTo(Samples.matrix(rows));
    assertThat(String.join("\n", file.notices())).contains(notice);
    assertThat(file.notices().isEmpty()).isEqualTo(notice.isEmpty());
  }

  static Stream<Arguments> refusals() {
    return Stream.of(
        arguments("", "is empty"),
        arguments("a,b\n", "no numbers"),
        arguments("1,2,3\n4,5\n6,7,8", "2 cells on line 2"),
        arguments("1,2,3\n4,,6", "no value at line 2, column 2"),
        arguments("1,2,\n4,5,6", "no value at line 1, column 3"),
        arguments("a,b,c\n1,2,\n4,5,", "no value at line 2, column 3"),
        arguments("a\n1\n\"\"\n2", "no value at line 3"),
        arguments("id,b\n,1\n,2", "no value at line 2, column 1"),
        arguments("NA,NA\n1,2", "'NA' at line 1, column 1"),
        arguments("1,2\n#N/A,3", "'#N/A' at line 2"),
        arguments("1,2\n3,-inf", "'-inf' at line 2, column 2"),
        arguments("1,2\n3,1e999", "range of float64"),
        arguments("1,2\n3,4f", "text '4f'"),
        arguments("1,2\n3,0x10", "text '0x10'"),
        arguments("1,2\n3,\u001b[2J", "'?[2J'"),
        arguments("[[1 2]\n [3 4]]", "the brackets of a printed array"),
        arguments("array([[ 1. ,  2.5],\n       [ 3. ,  4. ]])", "the brackets"),
        arguments("W = [1, 2;\n3, 4];", "the brackets"),
        arguments("[\n1,\n2\n]", "the brackets"),
        arguments("[[1]\n [2]]", "the brackets"),
        arguments("1,2\n3,4]", "the brackets"),
        arguments("1 2 ... 9\n3 4 ... 9", "shortened printout"),
        arguments("1+2i,3\n4-1i,5", "complex numbers at line 1"),
        arguments(" (1.0e+00+2.0e+00j) (3.0e+00+0.0e+00j)", "complex numbers"),
        arguments("1.0 + 2.0im\t3.0 + 0.0im", "complex numbers"),
        arguments("1,2\n3,4j", "complex numbers at line 2, column 2"),
        arguments("011\n".repeat(200) + "01\n", "2 bits on line 201, but 3 on line 1"),
        arguments("011\n".repeat(200) + "012\n", "'012' on line 201, where a row of bits"),
        arguments("0.5;1\n0,5;2", "use one mark"),
        arguments("1,-9007199254740993", "exact only below 2^53"));
  }

  @ParameterizedTest
  @MethodSource
  void refusals(String text, String cause) {
    assertThatThrownBy(() -> Samples.open(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void theDecimalMarkMayShowOnlyOnTheLastLine() throws IOException {
    double[][] rows = Samples.open("1.000;7\n".repeat(5000) + "0,5;7\n").toRows();
    assertThat(rows[0]).containsExactly(1000, 7);
    assertThat(rows[5000]).containsExactly(0.5, 7);
  }

  @Test
  void decimalsRoundAsTheJdkRoundsThem() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    List<String> numbers =
        Stream.generate(
                () ->
                    BigDecimal.valueOf(
                        random.nextLong() >> random.nextInt(60), random.nextInt(1, 25)))
            .limit(5000)
            .map(number -> random.nextBoolean() ? number.toString() : number.toPlainString())
            .toList();
    MatrixFile file = Samples.open(String.join("\n", numbers));
    assertThat(file.oneDimensional()).isTrue();
    assertThat(file.toColumns()[0])
        .isEqualTo(numbers.stream().mapToDouble(Double::parseDouble).toArray());
  }

  @Test
  void labelsAreAnyTextOneALine() throws IOException {
    byte[] wide =
        "\ufeff##ing \r\n\r\n1,5\r\n\"a\"\r\nné\u001b[0m\r\n".getBytes(StandardCharsets.UTF_16LE);
    assertThat(Labels.read(Samples.input(wide, AUTO)))
        .containsExactly("##ing", "1,5", "\"a\"", "né [0m");
    byte[] fromR = "\"x\"\n\"a\"\n\"b \"\"c\"\"\"\n".getBytes(StandardCharsets.UTF_8);
    assertThat(Labels.read(Samples.input(fromR, AUTO.withSkipLines(1))))
        .containsExactly("a", "b \"c\"");
    byte[] latin = "a\nné\n".getBytes(StandardCharsets.ISO_8859_1);
    assertThatThrownBy(() -> Labels.read(Samples.input(latin, AUTO)))
        .hasMessageContainingAll("line 2", "--encoding");
  }
}
