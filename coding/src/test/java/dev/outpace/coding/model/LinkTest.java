package dev.outpace.coding.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.outpace.coding.BadInputException;
import dev.outpace.coding.code.reedsolomon.BlocksSpec;
import dev.outpace.coding.code.reedsolomon.ReedSolomonSpec;
import dev.outpace.coding.scheme.CountsRule;
import dev.outpace.coding.scheme.CyclicLayout;
import dev.outpace.coding.scheme.DecodeSite;
import dev.outpace.coding.scheme.Design;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinkTest {
  @Test
  void readsABandwidthAndADelay() {
    assertThat(Link.parse("20mbit:5ms")).isEqualTo(new Link(20e6, 5_000_000));
    assertThat(Link.parse("1.5Gbit")).isEqualTo(new Link(1.5e9, 0));
    assertThat(Link.parse("500us")).isEqualTo(new Link(Double.POSITIVE_INFINITY, 500_000));
    List<Link> links = Link.parseAll("none, 512kbit:1s,3ms", 3);
    assertThat(links).map(link -> Link.parse(link.spec())).isEqualTo(links);
    assertThat(Link.parseAll("none", 2)).containsExactly(Link.IDEAL, Link.IDEAL);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "20",
        "20:5",
        "20mbit:5",
        "20MBps",
        "20mb:5ms",
        "5ms:20mbit",
        "0mbit:1ms",
        "1mbit:1h",
        "1mbit:1ms:1ms",
        "1mbit,2mbit"
      })
  void refusesWhatIsNotOne(String text) {
    assertThatThrownBy(() -> Link.parseAll(text, 3)).isInstanceOf(BadInputException.class);
  }

  /** The far node sends all products. They are 40,000 bytes, and so is the answer. */
  @Test
  void aLongDecodingCrossesTheLinkOfANodeThatIsNearEnoughTwice() {
    ReedSolomonSpec code = new ReedSolomonSpec(2000, 4000);
    int rows = 2000 * code.symbolRows();
    Setting setting =
        Setting.PAPER
            .withRows(rows)
            .withCols(1)
            .withEdges(2)
            .withLinks(Link.parseAll("10s,1gbit:1ms", 2));
    Design design =
        new Design(
            "test", rows, 2, code, new CyclicLayout(2000), new CountsRule(2000, 2000, true), null);

    assertThat(
            LatencyModel.of(setting, design, CostBasis.paper())
                .latency(new long[] {0, Long.MAX_VALUE / 2})
                .linkMillis())
        .isCloseTo(2 * 10_000 + 2 * (1 + 0.32), within(1e-5));
  }

  /** A block is 8 rows of 2 bits: it takes 0.8 ms to compute, and 1.6 ms to send. X is 2 bits. */
  @Test
  void aShortDecodingAddsNothingToTheLinks() {
    Setting setting =
        Setting.PAPER
            .withRows(24)
            .withCols(1)
            .withEdges(2)
            .withUsers(2)
            .withHardware(new Hardware(2e5, 2e4, 1, 1))
            .withLinks(Link.parseAll("10kbit:1ms", 2));
    Design design =
        new Design(
            "test",
            24,
            2,
            new BlocksSpec(3, 6, 8),
            new CyclicLayout(3),
            new CountsRule(3, 3, true),
            null);
    long[] delays = {0, 1_000_000_000};
    Latency atUser =
        LatencyModel.of(setting.withDecodeAt(DecodeSite.USER), design, CostBasis.paper())
            .latency(delays);
    double collecting = (0.2 + 1) + (0.8 + 3 * 1.6 + 1) - 2.4;
    assertThat(atUser.computeMillis()).isCloseTo(2.4, within(1e-9));
    assertThat(atUser.linkMillis()).isCloseTo(collecting, within(1e-9));

    assertThat(LatencyModel.of(setting, design, CostBasis.paper()).latency(delays).linkMillis())
        .isCloseTo(collecting, within(1e-9));
    assertThat(
            LatencyModel.of(setting.withTimeScale(10), design, CostBasis.paper())
                .latency(delays)
                .linkMillis())
        .isCloseTo(10 * collecting, within(1e-9));
  }
}
