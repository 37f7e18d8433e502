// Draws each <figure> from the JSON inside it. Text only ever reaches the page through the canvas or textContent.
"use strict";
(() => {
  const theme = getComputedStyle(document.documentElement);
  const token = (name) => theme.getPropertyValue("--" + name).trim();
  const colour = (series) => token("series-" + (series.colour % 8));
  const font = "12px " + token("font");
  const zoomGroups = new Map();
  const DASHES = { dashed: [7, 5], dotted: [2, 4] };
  const GLYPHS = { tick: "|", cross: "✕", ring: "○", dot: "●" };
  const WHOLE_STEPS = Array.from({ length: 54 }, (_, k) => [1, 2, 5][k % 3] * 10 ** Math.floor(k / 3));
  const isMark = (series) => series.x !== undefined;

  function number(value) {
    if (value == null) return "";
    const size = Math.abs(value);
    if (size !== 0 && (size < 1e-4 || size >= 1e12)) return Number(value.toPrecision(4)).toExponential();
    return value.toLocaleString("en-US", size >= 1e5 ? { maximumFractionDigits: 2 } : { maximumSignificantDigits: 6 });
  }

  function axis(label, whole) {
    return {
      label, font, labelFont: font, labelSize: 20, stroke: token("muted"),
      grid: { stroke: token("grid"), width: 1 },
      ticks: { stroke: token("rule"), width: 1, size: 5 },
      ...(whole && { incrs: WHOLE_STEPS }),
      values: (plot, ticks) => ticks.map((tick) => (whole && !Number.isInteger(tick) ? "" : number(tick))),
    };
  }

  function widthOfLabels(least) {
    return (plot, labels) => {
      plot.ctx.font = font;
      return Math.max(least, ...(labels ?? []).map((label) => plot.ctx.measureText(label ?? "").width + 16));
    };
  }

  // Marks have x values of their own, and several may share one, which uPlot's aligned columns cannot hold.
  function drawMarks(plot, spec) {
    const { ctx, bbox } = plot;
    const ratio = devicePixelRatio;
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    ctx.clip();
    ctx.setLineDash([]);
    spec.series.forEach((series, index) => {
      if (!isMark(series) || !plot.series[index + 1].show) return;
      const radius = (series.x.length > 300 ? 2.2 : 3.5) * ratio;
      const joined = !(series.style in GLYPHS);
      ctx.strokeStyle = ctx.fillStyle = colour(series);
      ctx.lineWidth = 1.4 * ratio;
      ctx.setLineDash((DASHES[series.style] ?? []).map((length) => length * ratio));
      ctx.beginPath();
      series.x.forEach((at, i) => {
        if (at == null || series.y[i] == null) return;
        const x = plot.valToPos(at, "x", true);
        const y = plot.valToPos(series.y[i], "y", true);
        if (joined) {
          ctx.lineTo(x, y);
        } else if (series.style === "tick") {
          ctx.moveTo(x, y - radius);
          ctx.lineTo(x, y + radius);
        } else if (series.style === "cross") {
          for (const side of [-radius, radius]) {
            ctx.moveTo(x - radius, y - side);
            ctx.lineTo(x + radius, y + side);
          }
        } else {
          ctx.moveTo(x + radius, y);
          ctx.arc(x, y, radius, 0, 2 * Math.PI);
        }
      });
      if (series.style === "dot") ctx.fill();
      else ctx.stroke();
    });
    ctx.restore();
  }

  function extent(arrays) {
    let low = Infinity;
    let high = -Infinity;
    for (const value of arrays.flat()) {
      if (value == null) continue;
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    return low <= high ? [low, high] : [0, 1];
  }

  function stack(columns) {
    let sums = [];
    return columns.map((column) => (sums = column.map((value, i) => (value ?? 0) + (sums[i] ?? 0))));
  }

  function seriesOptions(spec, series, index) {
    const stroke = colour(series);
    const options = { label: series.name, stroke, width: series.style === "wide" ? 3.5 : 1.4, dash: DASHES[series.style], points: { show: false } };
    options.value = (plot, value, column, row) => (row == null || isMark(series) ? "" : number(series.y[row]));
    if (isMark(series)) return options;
    if (spec.kind === "bars") {
      const share = spec.stacked ? 1 : spec.series.length;
      const thickness = (spec.categories ? 0.7 : 0.9) / share;
      const gap = spec.x.slice(1).reduce((least, at, i) => Math.min(least, at - spec.x[i]), spec.x.length > 1 ? Infinity : 1);
      const start = (spec.stacked ? 0 : index) * thickness - (thickness * share) / 2;
      const disp = {
        x0: { unit: 1, values: () => spec.x.map((at) => at + start * gap) },
        size: { unit: 1, values: () => spec.x.map(() => thickness * gap) },
      };
      return { ...options, width: 0, fill: stroke, paths: uPlot.paths.bars({ disp }) };
    }
    if (spec.stacked) return { ...options, width: 0.5, fill: stroke };
    return { ...options, points: { show: spec.x.length <= 48 && series.style === "line", size: 5, fill: stroke } };
  }

  function scales(spec, marks, columns) {
    const ys = extent([...marks.map((series) => series.y), ...columns]);
    const floor = spec.kind === "bars" || spec.stacked;
    const range = (plot, low, high) => {
      if (marks.length > 0 || low == null) [low, high] = ys;
      const pad = (high - low || Math.abs(high) || 1) * 0.06;
      return floor ? [low < 0 ? low - pad : 0, Math.max(high, 0) + pad] : [low - pad, high + pad];
    };
    return { x: { time: false, range: (plot, low, high) => [low, high] }, y: { range } };
  }

  function wholeRange(spec, marks) {
    const [low, high] = extent([spec.x, ...marks.map((series) => series.x)]);
    const bars = spec.kind === "bars" ? (0.6 * (high - low)) / Math.max(1, spec.x.length - 1) : 0;
    const pad = low === high ? 0.6 : bars || (spec.zoom || marks.length === 0 ? 0 : (high - low) * 0.03);
    return [low - pad, high + pad];
  }

  function draw(holder, spec) {
    const marks = spec.series.filter(isMark);
    if (spec.x.length === 0) spec.x = extent(marks.map((series) => series.x));
    const plain = spec.series.map((series) => (isMark(series) ? spec.x.map(() => null) : series.y));
    const columns = spec.stacked ? stack(plain) : plain;
    const order = spec.series.map((series, index) => index);
    // Stacked series are sums, so the tallest is painted first.
    if (spec.stacked) order.reverse();
    const isWhole = (arrays) => arrays.flat().every((value) => value == null || Number.isInteger(value));
    const options = {
      width: holder.clientWidth,
      height: spec.categories ? 64 + spec.x.length * Math.max(26, spec.stacked ? 0 : 14 * spec.series.length) : 250,
      padding: [10, 24, 0, 0],
      scales: scales(spec, marks, columns),
      axes: [
        { ...axis(spec.xLabel, isWhole([spec.x, ...marks.map((series) => series.x)])), size: 30, space: 70 },
        { ...axis(spec.yLabel, isWhole(spec.series.map((series) => series.y))), size: widthOfLabels(62) },
      ],
      series: [
        { label: spec.xLabel || " ", value: (plot, value) => (spec.categories ? (spec.categories[value] ?? "") : number(value)) },
        ...order.map((index) => seriesOptions(spec, spec.series[index], index)),
      ],
      legend: { live: marks.length < spec.series.length },
      cursor: { y: false, points: { show: false }, bind: { dblclick: () => null } },
      hooks: { draw: [(plot) => drawMarks(plot, spec)] },
    };
    if (spec.categories) turnSideways(options, spec);
    const [min, max] = wholeRange(spec, marks);
    Object.assign(options.scales.x, { min, max });
    if (spec.zoom) options.hooks.setScale = [(plot, key) => key === "x" && shareZoom(plot, spec.zoom)];
    const plot = new uPlot(options, [spec.x, ...order.map((index) => columns[index])], holder);
    drawKeys(plot, order.map((index) => spec.series[index]), spec.kind === "bars" || spec.stacked);
    plot.over.addEventListener("dblclick", () => plot.setScale("x", { min, max }));
    if (spec.zoom) queueMicrotask(() => zoomGroups.set(spec.zoom, [...(zoomGroups.get(spec.zoom) ?? []), plot]));
    return plot;
  }

  // uPlot's legend shows every series as a square, which says nothing of its shape.
  function drawKeys(plot, all, filled) {
    const keys = [...plot.root.querySelectorAll(".u-marker")].slice(-all.length);
    all.forEach((series, index) => {
      const key = keys[index];
      if (filled || !key) return;
      key.removeAttribute("style");
      key.style.color = colour(series);
      key.classList.add(series.style in GLYPHS ? "glyph" : "stroke", series.style);
      key.textContent = GLYPHS[series.style] ?? "";
    });
  }

  // Names read best along a row.
  function turnSideways(options, spec) {
    const short = (name) => (name.length > 34 ? name.slice(0, 33) + "…" : name);
    Object.assign(options.scales.x, { ori: 1, dir: -1 });
    Object.assign(options.scales.y, { ori: 0, dir: 1 });
    Object.assign(options.axes[0], {
      side: 3, label: undefined, grid: { show: false }, size: widthOfLabels(40), space: 1, stroke: token("ink"),
      splits: () => spec.x, values: () => spec.categories.map(short),
    });
    Object.assign(options.axes[1], { side: 2, size: 30, space: 80 });
    options.cursor.drag = { x: false, y: false };
    options.cursor.x = false;
  }

  function shareZoom(source, group) {
    const plots = zoomGroups.get(group) ?? [];
    const { min, max } = source.scales.x;
    if (!plots.includes(source)) return;
    for (const plot of plots) {
      if (plot.scales.x.min !== min || plot.scales.x.max !== max) plot.setScale("x", { min, max });
    }
  }

  window.bitspikePlots = [];
  for (const figure of document.querySelectorAll("figure")) {
    const holder = figure.querySelector("div");
    let plot = null;
    // A chart in a closed <details> has no width until it opens.
    new ResizeObserver(() => requestAnimationFrame(() => {
      const width = holder.clientWidth;
      if (width > 0 && plot == null) {
        plot = draw(holder, JSON.parse(figure.querySelector("script").textContent));
        window.bitspikePlots.push(plot);
      } else if (width > 0 && width !== plot.width) {
        plot.setSize({ width, height: plot.height });
      }
    })).observe(holder);
  }
})();
