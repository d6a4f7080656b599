"use strict";

// Turns a chart's description (dev.outpace.lab.chart.Chart) and a width in pixels into an option of ECharts and a height.
const Charts = (() => {
  const INK = "#1c2430";
  const PIXELS_PER_POINT = 1.8;
  const CHARACTER = 7;
  const LEAST_PANEL = 420;
  const SYMBOLS = {
    CIRCLE: ["circle", 0], SQUARE: ["rect", 0], DIAMOND: ["diamond", 0],
    TRIANGLE: ["triangle", 0], LEFT: ["triangle", 90], DOWN: ["triangle", 180], RIGHT: ["triangle", 270],
  };

  const short = (value) => String(Math.abs(value) < 1e4 ? Number(Number(value).toPrecision(4)) : Math.round(value));
  const dashes = ({ dash }) => (dash?.length ? dash.map((length) => PIXELS_PER_POINT * length) : "solid");
  const longest = (axis) => CHARACTER * Math.min(32, Math.max(0, ...axis.categories.map((name) => name.length)));

  function axisOption(axis, gridIndex, nameGap, rotate) {
    const common = {
      gridIndex, name: axis.label, nameLocation: "middle", nameGap,
      axisLine: { show: true, onZero: false, lineStyle: { color: "#566070" } },
      splitLine: { lineStyle: { color: "#eceef2" } },
    };
    if (axis.categories.length) {
      const axisLabel = { rotate, interval: (i) => axis.ticks.includes(i), width: 32 * CHARACTER, overflow: "truncate" };
      return { ...common, type: "category", data: axis.categories, axisTick: { show: false }, axisLabel };
    }
    // The ends of a range are no round numbers.
    const axisLabel = { hideOverlap: true, showMinLabel: axis.min === 0, showMaxLabel: false, formatter: short };
    const scale = axis.log ? { type: "log", logBase: axis.max > 50 * axis.min ? 10 : 2 } : { type: "value" };
    return { ...common, ...scale, min: axis.min, max: axis.max, axisLabel };
  }

  function pen(style) {
    const [symbol, symbolRotate] = SYMBOLS[style.marker] ?? ["none", 0];
    return {
      type: "line", color: style.colour, symbol, symbolRotate, symbolSize: 8, showAllSymbol: true,
      lineStyle: { width: style.dash ? 1.8 : 0, type: dashes(style) },
    };
  }

  // Each form gives the series of ECharts that draw it. `ends` holds how far each row's bars have come.
  const FORMS = {
    CURVE({ name, style, points }, chart) {
      const data = points.map((point) =>
        ({ value: [point.x, point.y], itemStyle: point.hollow ? { color: "#fff", borderColor: style.colour } : {} }));
      const bars = points.filter((point) => point.error).flatMap(({ x, y, error }) =>
        [[x, Math.max(chart.y.min, y - error)], [x, y + error], [x, null]]);
      const caps = { type: "line", name, color: style.colour, symbol: "rect", symbolSize: [8, 1], lineStyle: { width: 1 }, tooltip: { show: false } };
      return [{ ...pen(style), name, data }, { ...caps, data: bars }];
    },
    DOTS: ({ name, style, points }) =>
      [{ ...pen(style), type: "scatter", name, symbolSize: 5, itemStyle: { opacity: 0.6 }, data: points.map(({ x, y }) => [x, y]) }],
    BARS({ name, style, points }, chart, ends, stack) {
      const gaps = chart.y.categories.map(() => null);
      const data = [...gaps];
      for (const { x, y, start = 0, label = "" } of points) {
        gaps[y] = start - (ends[y] ?? 0);
        data[y] = { value: x - start, label: { show: true, color: "#fff", formatter: () => label } };
        ends[y] = x;
      }
      const bar = { type: "bar", stack, barMaxWidth: 26 };
      return [
        { ...bar, data: gaps, color: "transparent", silent: true, tooltip: { show: false } },
        { ...bar, name, data, color: style.colour },
      ];
    },
    RULES: ({ name, style, points }) => [{
      ...pen(style), name, data: [],
      markLine: {
        symbol: "none", precision: 4, silent: true, lineStyle: { type: dashes(style) },
        label: { position: "insideEndTop", fontSize: 10, color: INK, formatter: (rule) => rule.name },
        data: points.map(({ x, label = "" }) => ({ xAxis: x, name: label })),
      },
    }],
  };

  // As many rows as the legend will wrap to.
  function legendHeight(names, width) {
    let rows = 1;
    let used = 0;
    for (const name of names) {
      const needed = 50 + 6.8 * name.length;
      if (used > 0 && used + needed > width - 10) {
        rows++;
        used = 0;
      }
      used += needed;
    }
    return 12 + 24 * rows;
  }

  function draw(chart, width) {
    const columns = Math.max(1, Math.min(chart.panels.length, Math.floor(width / LEAST_PANEL)));
    const panelWidth = width / columns;
    const rows = chart.y.categories.length;
    const slanted = longest(chart.x) * chart.x.categories.length > panelWidth - 84;
    const left = rows ? 16 + longest(chart.y) : 64;
    const head = chart.panels[0].title ? 28 : 6;
    const foot = 48 + (slanted ? longest(chart.x) / 2 : 0);
    const plot = Math.max(290, Math.min(16 * rows, 720));
    const names = chart.legend.map((key) => key.name);
    const top = legendHeight(names, width);
    const corners = chart.panels.map((_, i) => [(i % columns) * panelWidth, top + Math.floor(i / columns) * (head + plot + foot)]);
    // The legend shows each name as its first series has it.
    const keys = chart.legend.map(({ name, form, style }) =>
      ({ ...(form === "BARS" ? { type: "bar", color: style.colour, stack: "panel 0" } : pen(style)), name, data: [] }));
    const series = chart.panels.flatMap((panel, i) => {
      const ends = [];
      return panel.series.flatMap((each) => FORMS[each.form](each, chart, ends, `panel ${i}`))
        .map((each) => ({ ...each, xAxisIndex: i, yAxisIndex: i }));
    });
    return {
      height: corners[corners.length - 1][1] + head + plot + foot,
      option: {
        animation: false, backgroundColor: "#fff",
        textStyle: { fontFamily: "Helvetica, Arial, sans-serif", color: INK },
        legend: { top: 4, itemWidth: 32, itemHeight: 10, data: names },
        tooltip: {
          trigger: "item", renderMode: "richText", confine: true,
          formatter: ({ seriesName, value }) => `${seriesName}: ${[].concat(value).map(short).join(", ")}`,
        },
        title: chart.panels.map((panel, i) => ({
          text: panel.title, left: corners[i][0] + (left + panelWidth - 20) / 2, top: corners[i][1], textAlign: "center",
          textStyle: { fontSize: 13, color: INK },
        })),
        grid: corners.map(([x, y]) => ({ left: x + left, top: y + head, width: panelWidth - left - 20, height: plot })),
        xAxis: corners.map((_, i) => axisOption(chart.x, i, foot - 20, slanted ? 30 : 0)),
        yAxis: corners.map((_, i) => ({ ...axisOption(chart.y, i, 46, 0), inverse: rows > 0 })),
        series: [...keys, ...series],
      },
    };
  }

  return { draw, short };
})();
