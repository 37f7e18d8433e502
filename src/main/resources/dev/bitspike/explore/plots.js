// The charts and the bucket. They draw what the server computed, and compute nothing of the neuron.
const plots = (() => {
  let shown = null;
  let operatingPoint = null;

  function drawSpikes(plot) {
    if (!shown) return;
    const { ctx, bbox } = plot;
    const unit = devicePixelRatio;
    [[shown.view.float, FLOAT], [shown.view.fixed, FIXED]].forEach(([engine, colour], row) => {
      ctx.fillStyle = colour;
      for (const step of engine.spikes.filter((step) => step >= shown.from && step <= shown.to)) {
        ctx.fillRect(plot.valToPos(shown.view.time[step], "x", true) - unit, bbox.top + row * 9 * unit, 2 * unit, 8 * unit);
      }
    });
  }

  function drawOperatingPoint(plot) {
    if (!operatingPoint) return;
    const { ctx } = plot;
    ctx.save();
    ctx.setLineDash([]);
    ctx.strokeStyle = token("ink");
    ctx.lineWidth = 2 * devicePixelRatio;
    ctx.beginPath();
    ctx.arc(plot.valToPos(operatingPoint[0], "x", true), plot.valToPos(operatingPoint[1], "y", true), 6 * devicePixelRatio, 0, 2 * Math.PI);
    ctx.stroke();
    ctx.restore();
  }

  const time = { time: false, range: () => shown?.span ?? [0, 1] };
  const voltage = chart("voltage", [230, 135], {
    series: [{}, line(FLOAT, 3.5), line(FIXED, 1.5), line(MUTED, 1, [6, 4])],
    scales: { x: time, y: { range: () => shown?.view.range ?? [0, 1] } },
    axes: [axis("", { size: 4, values: () => [] }), axis("voltage (mV)", { size: 50 })],
    padding: [8, 14, 0, 0],
    hooks: { draw: [drawSpikes] },
  });
  const difference = chart("difference", [130, 100], {
    series: [{}, line(token("series-5"), 1.3)],
    scales: { x: time, y: { range: () => (shown ? [-shown.view.largestError, shown.view.largestError] : [0, 1]) } },
    axes: [axis("time (ms)"), axis("error (mV)", { size: 50, space: 18 })],
    padding: [8, 14, 0, 0],
  });
  const curve = chart("curve", [190, 190], {
    series: [{}, line(FLOAT, 3.5), line(FIXED, 1.5), line(MUTED, 1, [6, 4])],
    scales: { x: { time: false }, y: { range: (plot, low, high) => [0, Math.max(10, 1.05 * high)] } },
    axes: [axis("constant current (pA)"), axis("rate (Hz)", { size: 44 })],
    padding: [10, 18, 0, 0],
    hooks: { draw: [drawOperatingPoint] },
  });

  function set(id, attributes) {
    for (const [name, value] of Object.entries(attributes)) byId(id).setAttribute(name, value);
  }

  const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

  function drawBucket(view, step, firing) {
    const { c_m, r_m, current, v_threshold, v_rest, v_reset } = view.values;
    const half = clamp(4.2 * Math.sqrt(c_m), 18, 100);
    const hole = clamp(600 / r_m, 1, half - 4);
    const floor = Math.min(v_rest, v_reset);
    const top = 170 - 124 * clamp((view.fixed.mv[step] - floor) / (v_threshold - floor), 0, 1.12);
    const stream = clamp(current / 25, 0, half);
    set("bucket", { d: `M${120 - half} 28V170H${120 - hole}M${120 + hole} 170H${120 + half}V28` });
    set("water", { x: 120 - half, width: 2 * half, y: top, height: 170 - top, class: firing ? "water firing" : "water" });
    set("inflow", { x: 120 - stream / 2, width: stream, height: top });
    set("outflow", { x: 120 - hole, width: 2 * hole, height: 30 * clamp((170 - top) / 60, 0, 1) });
    set("brim", { x1: 112 - half, x2: 238 });
    set("inflow-label", { x: 114 - stream / 2 });
    set("hole-label", { x: 126 + hole });
  }

  return {
    // The steps from `from` to `to`, in a window `width` steps wide.
    scope(view, from, to, width) {
      const part = (values) => values.slice(from, to + 1);
      shown = { view, from, to, span: [from * view.dt, (from + width) * view.dt] };
      const times = part(view.time);
      voltage.setData([times, part(view.float.mv), part(view.fixed.mv), times.map(() => view.values.v_threshold)]);
      difference.setData([times, part(view.errorMv)]);
      drawBucket(view, to, view.fixed.spikes.some((step) => step <= to && step > to - 25));
    },
    curve(rates) {
      const at = rates.current.indexOf(rates.at);
      operatingPoint = [rates.at, rates.fixed[at]];
      curve.setData([rates.current, rates.float, rates.fixed, rates.theory]);
    },
    onPick(action) {
      voltage.over.addEventListener("click", (event) => action(voltage.posToVal(event.offsetX, "x")));
    },
  };
})();
