"use strict";

// Each chart is a function from results and a width in pixels to an ECharts option and a height.
const Charts = (() => {
  // Okabe and Ito's colours, which colour-blind readers can tell apart.
  const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#7a5195", "#8c6d31"];
  const INK = "#1c2430";
  const GREY = "#c3c9d2";
  const PLOT_HEIGHT = 290;
  const PHASES = [
    ["batching_ms", "batching", "#e69f00"],
    ["wait_ms", "queueing", "#8a93a1"],
    ["compute_ms", "delay and work", "#0072b2"],
    ["link_ms", "links", "#56b4e9"],
    ["decode_ms", "decoding", "#d55e00"],
    ["downlink_ms", "downlink", "#009e73"],
    ["other_ms", "transport", "#7a5195"],
  ];

  const short = (value) => String(Number(Number(value).toPrecision(4)));
  const withoutFolder = (text) => (/^[\d./, ]+$/.test(text) ? text : text.replace(/[^:]*\//, ""));
  const unique = (values) => [...new Set(values)];

  // Results that share a scheme share a colour, and differ in their dashes.
  function assignStyles(results) {
    const schemes = unique(results.map((r) => r.scheme));
    const labels = unique(results.map((r) => r.label));
    for (const result of results) {
      const kin = unique(results.filter((r) => r.scheme === result.scheme).map((r) => r.label));
      const few = labels.length <= PALETTE.length;
      const index = few ? labels.indexOf(result.label) : schemes.indexOf(result.scheme);
      result.colour = PALETTE[index % PALETTE.length];
      result.dash = few ? "solid" : ["solid", "dashed", [8, 3, 2, 3], [2, 2]][kin.indexOf(result.label) % 4];
    }
  }

  function axis(name, more) {
    return {
      type: "value", name, nameLocation: "middle", nameGap: 28,
      axisLine: { show: true, onZero: false, lineStyle: { color: "#566070" } },
      splitLine: { lineStyle: { color: "#eceef2" } },
      ...more,
      axisLabel: { hideOverlap: true, ...(more && more.axisLabel) },
    };
  }
  const yAxis = (name, more) => axis(name, { nameGap: 46, ...more });

  function rowsAxis(names) {
    return { type: "category", inverse: true, data: names, axisTick: { show: false }, axisLine: { lineStyle: { color: "#566070" } } };
  }
  const labelRoom = (names) => 16 + 7 * Math.max(...names.map((name) => name.length));

  // Leaves room above the plot for as many rows as the legend will wrap to.
  function frame(width, series, axes, { left = 64, plot = PLOT_HEIGHT, trigger = "item" } = {}) {
    const names = unique(series.map((s) => s.name).filter(Boolean));
    let rows = 1;
    let used = 0;
    for (const name of names) {
      const needed = 42 + 6.6 * name.length;
      if (used > 0 && used + needed > width - 10) {
        rows++;
        used = 0;
      }
      used += needed;
    }
    const top = 18 + 24 * rows;
    const tooltip = {
      trigger, renderMode: "richText", confine: true,
      valueFormatter: (value) => [].concat(value).map(short).join(", "),
    };
    return {
      height: top + plot + 48,
      option: {
        animation: false, backgroundColor: "#fff",
        textStyle: { fontFamily: "Helvetica, Arial, sans-serif", color: INK },
        legend: { top: 4, data: names }, grid: { top, left, right: 20, bottom: 48 },
        tooltip, ...axes, series,
      },
    };
  }

  function line(name, data, colour, type, more) {
    return { type: "line", name, data, color: colour, symbol: "none", lineStyle: { width: 2, type }, ...more };
  }
  const dots = (result, data, size) =>
    ({ type: "scatter", name: result.label, data, color: result.colour, symbolSize: size, itemStyle: { opacity: 0.6 } });

  // One lower bound for each decoding site, from the result that answered the most requests. Of
  // equals it is the lowest, since a scheme that stores more has a lower bound.
  function bounds(results, dataOf, more) {
    const sites = unique(results.map((r) => r.decode_at));
    return sites.map((site, i) => {
      const own = results.filter((r) => r.decode_at === site).sort((a, b) => b.ok - a.ok || a.bound_ms - b.bound_ms);
      return line(sites.length > 1 ? `bound at ${site}` : "lower bound", dataOf(own), INK, i ? "dashed" : "dotted", more);
    });
  }

  function tail(results, width) {
    const series = results.map((r) => line(r.label, r.series.tail, r.colour, r.dash));
    series.push(...bounds(results, (own) => own[0].series.bound_tail));
    const times = results.flatMap((r) => r.series.tail.map(([ms]) => ms));
    const spread = Math.max(...times) > 200 * Math.min(...times);
    if (spread) {
      series.forEach((s) => (s.data = s.data.filter(([ms]) => ms >= 0.1)));
    }
    return frame(width, series, {
      xAxis: axis("latency (ms)", { type: spread ? "log" : "value" }),
      yAxis: yAxis("share of requests at least this slow", {
        type: "log", max: 1, axisLabel: { formatter: (share) => `${short(100 * share)}%` },
      }),
    }, { trigger: "axis" });
  }

  function fit(results, width) {
    const most = Math.max(...results.flatMap((r) => r.series.fit.map(([model]) => model)));
    const series = results.map((r) => dots(r, r.series.fit, 5));
    series.push(line("equal", [[0, 0], [most, most]], INK, "dotted"));
    return frame(width, series, { xAxis: axis("model (ms)"), yAxis: yAxis("wall clock (ms)") });
  }

  function bars(name, data, colour) {
    return { type: "bar", stack: "time", name, data, color: colour, barMaxWidth: 26 };
  }

  function phases(results, width) {
    const names = results.map((r) => r.label);
    const series = PHASES.filter(([key]) => results.some((r) => r.phases[key]))
      .map(([key, name, colour]) => bars(name, results.map((r) => r.phases[key]), colour));
    return frame(width, series, { xAxis: axis("mean (ms)"), yAxis: rowsAxis(names) },
      { left: labelRoom(names), trigger: "axis", plot: Math.max(PLOT_HEIGHT, 22 * names.length) });
  }

  // Time runs from the moment at which the work went out.
  function request(row, width) {
    const work = row.work;
    const stop = Math.max(work.compute_ms, ...work.nodes.map((node) => node.last_ms));
    const queued = work.nodes.map((node) => Math.min(node.wait_ms, stop));
    const names = row.delay_ms.map((_, i) => `edge-${i + 1}`).concat("answer");
    const waited = row.delay_ms.map((ms, i) => Math.min(ms, stop - queued[i]));
    const worked = work.nodes.map((node, i) => (node.products ? Math.max(0, node.last_ms - queued[i] - waited[i]) : 0));
    const last = (value) => [...waited.map(() => null), value];
    const rest = row.wall_ms - stop - work.decode_ms - work.downlink_ms;
    const others = ["batching", work.wait_ms && "queueing", work.link_ms && "links"].filter(Boolean).join(", ");
    const series = [
      bars(work.wait_ms ? "earlier batches" : undefined, queued, "#566070"),
      bars("delay", waited, GREY),
      bars("work", worked, "#0072b2"),
      { ...bars(undefined, last(stop), "transparent"), silent: true },
      bars(work.decoder ? `decoding at edge-${work.decoder}` : "decoding", last(work.decode_ms), "#d55e00"),
      bars("downlink", last(work.downlink_ms), "#009e73"),
      bars(`${others} and transport`, last(Math.max(0, rest)), "#7a5195"),
    ];
    series[2].label = {
      show: true, color: "#fff",
      formatter: ({ dataIndex, value }) => ((value / row.wall_ms) * width > 60 ? work.nodes[dataIndex].products : ""),
    };
    series[0].markLine = {
      symbol: "none", silent: true, lineStyle: { color: INK }, data: [{ xAxis: stop }],
      label: { formatter: "stop", position: "start" },
    };
    return frame(width, series, { xAxis: axis("time (ms)"), yAxis: rowsAxis(names) },
      { left: labelRoom(names), plot: Math.max(PLOT_HEIGHT, 16 * names.length) });
  }

  // Time runs from the first request that is shown, so that schemes that ran in turn line up.
  function history(results, faults, width) {
    const start = Math.min(...results.flatMap((r) => [...r.series.answered, ...r.series.failed].map(([sent]) => sent)));
    const shifted = (pairs) => pairs.map(([sent, ms]) => [sent - start, ms]);
    const series = results.map((r) => dots(r, shifted(r.series.answered), 4));
    const failed = results.flatMap((r) => shifted(r.series.failed));
    if (failed.length) {
      series.push({ type: "scatter", name: "no right answer", data: failed, color: INK, symbol: "triangle", symbolSize: 6 });
    }
    const fired = faults.filter((fault) => fault.fired);
    const roomy = fired.length * 16 < width - 84;
    const marks = (name, own, colour, type, labelled) => line(name, [], colour, type, {
      markLine: {
        symbol: "none", precision: 3, lineStyle: { type, opacity: roomy ? 0.9 : 0.25 },
        label: { show: labelled, position: "insideEndTop", fontSize: 10, color: INK, formatter: ({ name }) => name },
        emphasis: { label: { show: true } },
        data: own.map((fault) => ({ xAxis: fault.at_ms / 1000 - start, name: `${fault.kind} ${fault.node}` })),
      },
    });
    const repairs = fired.filter((fault) => fault.repair);
    if (fired.length > repairs.length) {
      series.push(marks("fault", fired.filter((fault) => !fault.repair), "#b3261e", "solid", roomy));
    }
    if (repairs.length && roomy) {
      series.push(marks("repair", repairs, "#8a93a1", "dashed", repairs.length <= 3));
    }
    return frame(width, series, { xAxis: axis("time sent (s)"), yAxis: yAxis("wall clock (ms)", { type: "log" }) });
  }

  // Numbers get a true axis, also where they share a text around them, as exp:10ms and exp:20ms do.
  function sweepAxis(points, swept) {
    const texts = points.map((point) => unique(swept.map((key) => withoutFolder(point.settings[key] ?? "default"))).join(", "));
    const parts = texts.map((text) => text.match(/^(\D*)(\d+\.?\d*)(\D*)$/));
    const name = swept.map((key) => (key === "rate" ? "requests a second" : key)).join(", ");
    const numeric = unique(texts).length === texts.length
      && parts.every((part) => part && part[1] === parts[0][1] && part[3] === parts[0][3]);
    if (numeric) {
      const unit = parts[0][1] || parts[0][3] ? ` (${parts[0][1]}x${parts[0][3]})` : "";
      return { xs: parts.map((part) => Number(part[2])), xAxis: axis(name + unit, { min: "dataMin", max: "dataMax" }) };
    }
    const label = { interval: 0, hideOverlap: false, overflow: "breakAll", fontSize: 11, lineHeight: 13 };
    return { xs: texts.map((_, i) => i), xAxis: axis(name, { type: "category", data: texts, nameGap: 56, axisLabel: label }) };
  }

  function logScale(series) {
    const values = series.flatMap((s) => s.data.map((item) => item.value[1]));
    const [least, most] = [Math.min(...values), Math.max(...values)].map(Math.log2);
    return { type: "log", logBase: 2, min: 2 ** Math.floor(least), max: 2 ** Math.ceil(most) };
  }

  // With `measure.modelled`, each curve has its model beside it. Overloaded points are hollow.
  function sweep(results, points, swept, measure, width) {
    const { xs, xAxis } = sweepAxis(points, swept);
    const curve = (own, value) =>
      points
        .map((point, i) => [xs[i], own.find((r) => r.point === point.point), point])
        .filter(([, result]) => result && value(result) !== null && !(measure.log && value(result) <= 0))
        .map(([x, result, point]) => ({ value: [x, value(result) / measure.unit(point)], overloaded: result.load >= 1 }))
        .sort((a, b) => a.value[0] - b.value[0]);
    const hollow = (data) => data.map((item) => (item.overloaded ? { ...item, symbol: "emptyCircle", symbolSize: 8 } : item));
    const marked = { symbol: "circle", symbolSize: 6 };
    const series = unique(results.map((r) => r.label)).flatMap((label) => {
      const own = results.filter((r) => r.label === label);
      const measured = line(label, hollow(curve(own, measure.value)), own[0].colour, own[0].dash, marked);
      const thin = { lineStyle: { width: 1, type: "dashed" }, tooltip: { show: false } };
      return measure.modelled ? [measured, line(label, curve(own, measure.modelled), own[0].colour, "dashed", thin)] : [measured];
    });
    if (measure.modelled) {
      series.push(line(measure.modelName, [], INK, "dashed", { lineStyle: { width: 1, type: "dashed" }, itemStyle: { opacity: 0 } }));
    }
    if (measure.bounded) {
      series.push(...bounds(results, (own) => curve(own, (r) => r.bound_ms), marked));
    }
    const chart = frame(width, series, { xAxis, yAxis: yAxis(measure.name, measure.log && logScale(series)) }, { trigger: "axis" });
    if (xAxis.type === "category") {
      xAxis.axisLabel.width = (width - 84) / xs.length - 6;
      chart.option.grid.bottom += 30;
      chart.height += 30;
    }
    return chart;
  }

  return { assignStyles, short, unique, tail, fit, phases, request, history, sweep };
})();
