"use strict";

// Fills the page from its data. Text from results is only ever set as text, never as HTML.
(() => {
  const EXPORT_WIDTH = 720;
  const byId = (id) => document.getElementById(id);
  const data = JSON.parse(byId("data").textContent);
  const { run, results, totals, warnings } = data.summary;
  results.forEach((result, i) => (result.colour = data.colours[i]));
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

  const options = (texts) => texts.map((text) => element("option", {}, text));
  const sameVariant = (a, b) => ["scheme", "decode_at", "stop", "policy"].every((key) => a[key] === b[key]);
  const resultsAt = (point) => results.filter((result) => result.point === point.point);

  // A figure has a function that gives its chart, and maybe controls.
  const figureOf = (chart) => ({ current: () => chart });

  function requestFigure(menus) {
    const scheme = element("select", { ariaLabel: "Scheme" }, ...options(menus.map((menu) => menu.label)));
    const request = element("select", { ariaLabel: "Request" });
    let entries = [];
    const chosen = () => entries[request.selectedIndex];
    // The request stays when the scheme changes, if the new scheme offers it.
    function fill() {
      const menu = menus[scheme.selectedIndex];
      const wanted = [chosen()?.request, menu.median];
      entries = menu.entries;
      request.replaceChildren(...options(entries.map((entry) => entry.text)));
      request.selectedIndex = wanted.map((number) => entries.findIndex((entry) => entry.request === number)).find((i) => i >= 0);
    }
    const figure = {
      controls: [scheme, request], current: () => chosen().chart,
      hint: " To export any request: outpace report DIR --export pdf --request NUMBER.",
    };
    fill();
    scheme.addEventListener("change", fill);
    figure.controls.forEach((control) => control.addEventListener("change", () => figure.redraw()));
    return figure;
  }

  function pointFigures(point) {
    const { charts, menus } = data.points[points.indexOf(point)];
    return [...charts.map(figureOf), ...(menus.length ? [requestFigure(menus)] : [])];
  }

  function svgOf(figure) {
    const { option, height } = Charts.draw(figure.current(), EXPORT_WIDTH);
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
    element("a", { href, download: `${figure.current().name}.svg` }).click();
  }

  const mounted = new Map();

  function mount(container, figures) {
    (mounted.get(container) ?? []).forEach((figure) => figure.chart.dispose());
    mounted.set(container, figures);
    const plots = figures.map((figure) => element("div", { role: "img", ariaLabel: figure.current().title }));
    container.replaceChildren(...figures.map((figure, i) => {
      const { name, title, caption, panels } = figure.current();
      const button = element("button", { type: "button", onclick: () => save(figure) }, "Save SVG");
      const bar = element("div", { className: "bar" }, element("h2", {}, title), ...(figure.controls ?? []), button);
      const className = panels.length > 1 || name.startsWith("timeline") ? "wide" : "";
      return element("figure", { id: name, className }, bar, plots[i], element("figcaption", {}, caption, figure.hint ?? ""));
    }));
    figures.forEach((figure, i) => {
      figure.chart = echarts.init(plots[i], null, { renderer: "svg", height: 1 });
      figure.redraw = () => {
        const width = plots[i].clientWidth;
        const { option, height } = Charts.draw(figure.current(), width);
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

  // A column that no result fills is left out, and so is its note.
  function showMeans(id, point, all) {
    const columns = all.filter(([, key]) => resultsAt(point).some((result) => result[key]));
    const rows = resultsAt(point).map((result) => [swatched(result), ...columns.map(([, key]) => fixed(result[key]))]);
    const notes = columns.map(([, , note]) => note).filter(Boolean).join(" ");
    byId(id).replaceChildren(...(columns.length
      ? [table([["scheme", ...columns.map(([heading]) => heading)], ...rows], 1), element("p", { className: "note" }, notes)] : []));
  }

  function showPoint(point) {
    mount(byId("charts"), pointFigures(point));
    byId("faults-section").hidden = !point.faults.length;
    byId("faults").replaceChildren(faultTable(point));
    byId("designs").replaceChildren(designTable(point));
    showMeans("model-table", point, [
      ...(run.simulated ? [] : [["wall clock (ms)", "mean_ms"]]),
      ["model (ms)", "model_ms", "The model is the mean that this design would take on the very same delays, with queueing and links, if real processes cost nothing."],
      ["of it queueing", "queue_ms"],
      ["paper (ms)", "paper_ms", "The paper's figure is for an idle cluster without links, and charges Reed-Solomon decoding row by row, which can cost hundreds of times as much as the code that is built."],
      ["bound (ms)", "bound_ms"],
    ]);
    showMeans("hidden", point, [["hidden decoding and checking (ms)", "hidden_ms"], ["waiting for other users (ms)", "user_wait_ms"]]);
    const facts = run.simulated ? point.settings : {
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
      `${run.started} · seed ${[...new Set(run.points.map((point) => point.seed))].join(", ")} · Outpace ${machine.version} · ${machine.jdk} · ${machine.os}, ${machine.cores} cores`;
    byId("conditions").textContent = data.conditions;
    byId("verdict").textContent = data.verdict;
    byId("verdict").className = totals.wrong + totals.hangs + totals.models_lost ? "unsound" : "";
    byId("warnings").append(...warnings.map((sentence) => element("li", {}, sentence)));
    const [headings, ...rows] = data.table;
    const cells = rows.map((row, i) => row.map((cell, column) =>
      (column === run.swept.length ? swatched(results[i]) : cell.replace(/\+-(?=\d)/, "±"))));
    byId("results").append(table([headings, ...cells], run.swept.length + 1));
    byId("notes").append(...data.notes.map((note) => element("li", {}, element("b", {}, note.headings), ` ${note.sentence}.`)));
    byId("emulated").hidden = run.simulated;
    mount(byId("sweep"), data.sweep.map(figureOf));
    byId("point-choice").hidden = points.length < 2;
    byId("point").append(...points.map((point) =>
      element("option", {}, run.swept.map((key) => `${key} ${point.settings[key] ?? "default"}`).join(", "))));
    byId("point").addEventListener("change", () => showPoint(points[byId("point").selectedIndex]));
    showPoint(points[0]);
    window.addEventListener("resize", () => [...mounted.values()].flat().forEach((figure) => figure.redraw()));
  }

  showPage();
})();
