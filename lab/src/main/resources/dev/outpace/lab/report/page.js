"use strict";

// Fills the page from its data. Text from results is only ever set as text, never as HTML.
(() => {
  const EXPORT_WIDTH = 720;
  const byId = (id) => document.getElementById(id);
  const data = JSON.parse(byId("data").textContent);
  const { run, results, totals, warnings } = data.summary;
  results.forEach((result, i) => (result.series = data.series[i]));
  Charts.assignStyles(results);
  // The run lists a point once for each seed; its first seed stands for it.
  const repeatsOf = (point) => run.points.filter((each) => each.point === point.point);
  const points = run.points.filter((point) => repeatsOf(point)[0] === point);
  const fixed = (value, digits = 2) => (value === null ? "-" : value.toFixed(digits));

  function element(tag, properties, ...children) {
    const node = Object.assign(document.createElement(tag), properties);
    node.append(...children);
    return node;
  }

  function table([headings, ...rows], textColumns) {
    const row = (tag, cells) =>
      element("tr", {}, ...cells.map((cell, i) => element(tag, i < textColumns ? { className: "text", title: cell.textContent ?? cell } : {}, cell)));
    return element("table", {}, element("thead", {}, row("th", headings)), element("tbody", {}, ...rows.map((cells) => row("td", cells))));
  }

  function swatched(result) {
    const swatch = element("span", { className: "swatch" });
    swatch.style.background = result.colour;
    return element("span", {}, swatch, result.label);
  }

  function select(label, texts, chosen, onChange) {
    const node = element("select", { ariaLabel: label }, ...texts.map((text) => element("option", {}, text)));
    node.selectedIndex = chosen;
    node.addEventListener("change", onChange);
    return node;
  }

  const sameVariant = (a, b) => ["scheme", "decode_at", "stop", "policy"].every((key) => a[key] === b[key]);
  const resultsAt = (point) => results.filter((result) => result.point === point.point);

  // A figure has a file name, a title, a caption, a function that draws it, and maybe controls.
  function sweepFigures() {
    if (points.length < 2 || !run.swept.length || !totals.ok) {
      return [];
    }
    const figure = (name, title, caption, measure) =>
      ({ name, title, caption, draw: (width) => Charts.sweep(results, points, run.swept, { unit: () => 1, ...measure }, width) });
    const figures = [
      figure("sweep-mean", "Mean latency across the sweep", "No scheme can be under the bound of its decoding site.",
        { name: "mean (ms)", value: (r) => r.mean_ms, bounded: true }),
    ];
    if (run.swept.includes("rate") && points.every((point) => point.paced)) {
      figures.unshift(
        figure("load-latency", "Latency against load",
          "Dashed lines are the model on the same arrivals and delays. At a hollow point the rate is beyond the scheme's capacity, and latency grows with the length of the run.",
          { name: "mean (ms)", value: (r) => r.mean_ms, modelled: (r) => r.model_ms, modelName: "model", log: true }),
        figure("load-throughput", "Throughput against load", "Right answers. Dashed lines are the modelled capacity of the design at each rate.",
          { name: "vectors a second", value: (r) => r.vectors_per_second, modelled: (r) => r.capacity_vectors_per_second, modelName: "capacity" }));
    } else if (points.every((point) => point.paced)) {
      figures.push(figure("sweep-local", "Relative to computing alone", "The mean over the time that a modelled user would take by itself, as the paper plots it.",
        { name: "mean / local time", value: (r) => r.mean_ms, unit: (point) => point.local_ms, bounded: true }));
    } else {
      figures.push(figure("sweep-throughput", "Throughput across the sweep", "Right answers, with the time for checking them included.",
        { name: "vectors a second", value: (r) => r.vectors_per_second }));
    }
    if (results.some((r) => r.p99_ms !== null)) {
      figures.push(figure("sweep-p99", "99th percentile across the sweep", "Only points with enough requests are shown.",
        { name: "p99 (ms)", value: (r) => r.p99_ms }));
    }
    return figures;
  }

  function requestFigure(answered) {
    const shown = answered.filter((result) => result.series.examples.length);
    const first = shown[0].series.examples;
    const numbers = Charts.unique(shown.flatMap((r) => r.series.examples.map((row) => row.request))).sort((a, b) => a - b);
    const distance = (row) => Math.abs(row.bound_ms - shown[0].bound_ms);
    const typical = first.reduce((best, row) => (distance(row) < distance(best) ? row : best));
    const redraw = () => figure.redraw();
    const scheme = select("Scheme", shown.map((result) => result.label), 0, redraw);
    const request = select("Request", numbers.map((n) => `request ${n}`), numbers.indexOf(typical.request), redraw);
    const figure = {
      name: "request", title: "One request", controls: [scheme, request],
      caption: "Each node waits out its delay, then delivers products until the stop; a bar's number counts them. A request has the same delays under every scheme.",
      draw(width) {
        const examples = shown[scheme.selectedIndex].series.examples;
        const row = examples.find((each) => each.request === numbers[request.selectedIndex]) ?? examples[0];
        request.selectedIndex = numbers.indexOf(row.request);
        return Charts.request(row, width);
      },
    };
    return figure;
  }

  function pointFigures(point) {
    const all = resultsAt(point);
    const answered = all.filter((result) => result.phases);
    const figures = !answered.length ? [] : [
      { name: "tail", title: "Tail latency", caption: "Further left is better; the foot of a curve is its slowest request.",
        draw: (width) => Charts.tail(answered, width) },
      { name: "model", title: "Measured against modelled", caption: "A dot a request, for the first 400. Its height above the line is what real processes add.",
        draw: (width) => Charts.fit(answered, width) },
      { name: "phases", title: "Where the time went", caption: "Transport is whatever the other phases leave of the wall clock.",
        draw: (width) => Charts.phases(answered, width) },
    ];
    if (answered.some((result) => result.series.examples.length)) {
      figures.push(requestFigure(answered));
    }
    const history = (name, title, own) => ({
      name, title, wide: true, caption: `Seed ${point.seed}. A long run shows the slowest request of each short stretch.`,
      draw: (width) => Charts.history(own, point.faults.filter((f) => !f.variant || sameVariant(f.variant, own[0])), width),
    });
    const histories = point.faults.some((fault) => fault.variant)
      ? all.map((result) => history(`timeline-${result.label.toLowerCase().replace(/[^a-z0-9]+/g, "-")}`, `Latency over time: ${result.label}`, [result]))
      : all.length ? [history("timeline", "Latency over time", all)] : [];
    const ordered = point.faults.length ? [...histories, ...figures] : [...figures, ...histories];
    return ordered.map((figure) => Object.assign(figure, { name: figure.name + (points.length > 1 ? `-${point.point}` : "") }));
  }

  function svgOf(figure) {
    const { option, height } = figure.draw(EXPORT_WIDTH);
    const holder = element("div");
    const chart = echarts.init(holder, null, { renderer: "svg", width: EXPORT_WIDTH, height });
    chart.setOption(option);
    chart.getZr().flush();
    const svg = holder.querySelector("svg").cloneNode(true);
    chart.dispose();
    svg.removeAttribute("style");
    svg.setAttribute("viewBox", `0 0 ${EXPORT_WIDTH} ${height}`);
    return new XMLSerializer().serializeToString(svg);
  }

  function save(figure) {
    const href = URL.createObjectURL(new Blob([svgOf(figure)], { type: "image/svg+xml" }));
    element("a", { href, download: `${figure.name}.svg` }).click();
  }

  const mounted = new Map();

  function mount(container, figures) {
    (mounted.get(container) ?? []).forEach((figure) => figure.chart.dispose());
    mounted.set(container, figures);
    const plots = figures.map((figure) => element("div", { role: "img", ariaLabel: figure.title }));
    container.replaceChildren(...figures.map((figure, i) => {
      const button = element("button", { type: "button", onclick: () => save(figure) }, "Save SVG");
      const bar = element("div", { className: "bar" }, element("h2", {}, figure.title), ...(figure.controls ?? []), button);
      return element("figure", { id: figure.name, className: figure.wide ? "wide" : "" }, bar, plots[i], element("figcaption", {}, figure.caption));
    }));
    figures.forEach((figure, i) => {
      figure.chart = echarts.init(plots[i], null, { renderer: "svg", height: 1 });
      figure.redraw = () => {
        const width = plots[i].clientWidth;
        const { option, height } = figure.draw(width);
        figure.chart.resize({ width, height });
        figure.chart.setOption(option, true);
      };
      figure.redraw();
    });
  }

  function faultTable(point) {
    const all = resultsAt(point);
    const rows = repeatsOf(point).flatMap((each) => each.faults).filter((fault) => !fault.repair).map((fault) => [
      `${fault.kind} ${fault.node !== "all" && fault.nodes?.length > 1 ? fault.nodes.join(", ") : fault.node}`,
      fault.fired ? "yes" : `no: ${fault.outcome}`,
      (fault.at_ms / 1000).toFixed(1),
      ...all.map((result) => {
        const recovery = result.recoveries.find((each) => each.at_ms === fault.at_ms);
        if (!recovery) {
          return "";
        }
        const time = recovery.recover_ms === null ? "never" : `${recovery.recover_ms.toFixed(0)} ms`;
        return recovery.failures ? `${time}, ${recovery.failures} failed` : time;
      }),
    ]);
    return table([["fault", "fired", "into the run (s)", ...all.map(swatched)], ...rows], 2);
  }

  function designTable(point) {
    const rows = resultsAt(point).flatMap((result) =>
      point.designs.filter((design) => sameVariant(design.variant, result)).map((design) => {
        const gap = result.behind_best;
        return [
          swatched(result), design.scheme, design.code ?? "not recorded",
          Charts.short(design.outer_rate), Charts.short(design.inner_rate),
          design.shard_rows, design.tolerated_failures, fixed(design.capacity, 1),
          gap ? `${gap.mean_ms.toFixed(2)}${gap.ci95_ms === null ? "" : ` ±${gap.ci95_ms.toFixed(2)}`}` : "-",
        ];
      }));
    return table([["scheme", "runs as", "code", "outer rate", "inner rate", "rows a node", "nodes that may fail",
      "capacity (requests/s)", "ms behind the fastest"], ...rows], 3);
  }

  function meansTable(point, columns) {
    const rows = resultsAt(point).map((result) => [swatched(result), ...Object.values(columns).map((key) => fixed(result[key]))]);
    return table([["scheme", ...Object.keys(columns)], ...rows], 1);
  }

  function showPoint(point) {
    mount(byId("charts"), pointFigures(point));
    byId("faults-section").hidden = !point.faults.length;
    byId("faults").replaceChildren(faultTable(point));
    byId("designs").replaceChildren(designTable(point));
    byId("model-table").replaceChildren(meansTable(point,
      { "wall clock": "mean_ms", model: "model_ms", "of it queueing": "queue_ms", paper: "paper_ms", bound: "bound_ms" }));
    byId("hidden").replaceChildren(meansTable(point,
      { "hidden decoding and checking (ms)": "hidden_ms", "waiting for other users (ms)": "user_wait_ms" }));
    const facts = {
      ...point.settings, kernel: point.kernels.join(", "),
      "warm-up done": `${point.warm_up.requests} requests in ${point.warm_up.seconds.toFixed(1)} s, not counted`,
    };
    byId("settings").replaceChildren(...Object.entries(facts).map(([key, value]) =>
      element("div", {}, element("dt", {}, key), element("dd", {}, value.replace(/,(?! )/g, ", ")))));
  }

  function showPage() {
    const { machine } = run;
    document.title = `${run.title} - Outpace`;
    byId("title").textContent = run.title;
    byId("about").textContent =
      `${run.started} · seed ${Charts.unique(run.points.map((point) => point.seed)).join(", ")} · Outpace ${machine.version} · ${machine.jdk} · ${machine.os}, ${machine.cores} cores`;
    byId("conditions").textContent = data.conditions;
    byId("verdict").textContent = data.verdict;
    byId("verdict").className = totals.wrong + totals.hangs + totals.models_lost ? "unsound" : "";
    byId("warnings").append(...warnings.map((sentence) => element("li", {}, sentence)));
    const [headings, ...rows] = data.table;
    const cells = rows.map((row, i) => row.map((cell, column) =>
      (column === run.swept.length ? swatched(results[i]) : cell.replace(/\+-(?=\d)/, "±"))));
    byId("results").append(table([headings, ...cells], run.swept.length + 1));
    mount(byId("sweep"), sweepFigures());
    byId("point-choice").hidden = points.length < 2;
    byId("point").append(...points.map((point) =>
      element("option", {}, run.swept.map((key) => `${key} ${point.settings[key] ?? "default"}`).join(", "))));
    byId("point").addEventListener("change", () => showPoint(points[byId("point").selectedIndex]));
    showPoint(points[0]);
    window.addEventListener("resize", () => [...mounted.values()].flat().forEach((figure) => figure.redraw()));
  }

  // `outpace report --svg` opens the page with this fragment, and collects the charts from it.
  if (location.hash === "#export") {
    document.body.replaceChildren(...[...sweepFigures(), ...points.flatMap(pointFigures)].map((figure) =>
      element("output", { name: `${figure.name}.svg` }, encodeURIComponent(svgOf(figure)))));
  } else {
    showPage();
  }
})();
