// The page of a rule. It draws what the server computed, and computes nothing of the neuron.
(async () => {
  const controls = await (await fetch("controls")).json();
  let view = null;
  let goodQuery = "";

  function drawSpikes(plot) {
    const unit = devicePixelRatio;
    [[view?.float, FLOAT], [view?.fixed, FIXED]].forEach(([engine, colour], row) => {
      plot.ctx.fillStyle = colour;
      for (const step of engine?.spikes ?? []) {
        plot.ctx.fillRect(plot.valToPos(step, "x", true) - unit / 2, plot.bbox.top + row * 9 * unit, unit, 8 * unit);
      }
    });
  }

  const roomForSpikes = (plot, low, high) => (low === high ? [low - 1, high + 1] : [low - 0.06 * (high - low), high + 0.25 * (high - low)]);
  const values = chart("voltage", [260, 135], {
    series: [{}, line(FLOAT, 3.5), line(FIXED, 1.5)],
    scales: { x: { time: false }, y: { range: roomForSpikes } },
    axes: [axis("", { size: 4, values: () => [] }), axis("value", { size: 70 })],
    padding: [8, 14, 0, 0],
    hooks: { draw: [drawSpikes] },
  });
  const difference = chart("difference", [130, 100], {
    series: [{}, line(token("series-5"), 1.3)],
    scales: { x: { time: false } },
    axes: [axis("step"), axis("error", { size: 70, space: 18 })],
    padding: [8, 14, 0, 0],
  });

  const loadStep = latest(async () => {
    const reply = await fetch(`step?${goodQuery}&step=${encodeURIComponent(byId("step").value.slice(0, 20))}`);
    const answer = await reply.json();
    showError("step", reply.ok ? "" : answer.message);
    if (reply.ok) show("working", answer.lines.join("\n"));
  });

  const loadTrace = latest(async () => {
    // Only the knobs that were moved are sent, since a rule can have more than a request holds.
    const moved = controls.knobs.filter(({ key, value }) => byId(key).value !== value).map(({ key }) => key);
    const query = new URLSearchParams(["drive", "shown", ...moved].map((id) => [id, byId(id).value])).toString();
    const reply = await fetch("trace?" + query);
    const answer = await reply.json().catch(() => ({ field: "", message: "That is too long to be a value." }));
    for (const field of ["", ...controls.knobs.map(({ key }) => key)]) showError(field, "");
    if (!reply.ok) {
      showError(byId("error-" + answer.field) ? answer.field : "", answer.message);
      return;
    }
    [view, goodQuery] = [answer, query];
    const steps = view.error.map((_, step) => step);
    values.setData([steps, view.float.values, view.fixed.values]);
    difference.setData([steps, view.error]);
    for (const { key } of controls.knobs) byId(key + "-slider").value = byId(key).value;
    showError("", view.stopped);
    show("spikes", view.fixed.spikes.length);
    show("float-spikes", view.float.spikes.length);
    show("rms", view.rms === null ? "-" : digits(view.rms, 3));
    show("overflows", view.overflows);
    show("text", view.text);
    byId("rule").href = "rule.yaml?" + query;
    await loadStep();
  });

  function openStep(step) {
    byId("step").value = step;
    loadStep();
  }

  show("name", controls.name);
  for (const knob of controls.knobs) {
    byId(knob.role + "-knobs").append(makeKnob(knob, loadTrace));
    byId(knob.key).value = knob.value;
  }
  for (const box of document.querySelectorAll("[id$=-knobs]:empty")) box.parentElement.hidden = true;
  for (const id of ["drive", "shown"]) {
    byId(id).append(...controls[id].map((value) => make("option", { value }, value)));
    byId(id).addEventListener("change", loadTrace);
  }
  byId("controls").addEventListener("submit", (event) => event.preventDefault());
  byId("step").addEventListener("input", loadStep);
  byId("next-spike").addEventListener("click", () => {
    const next = view.fixed.spikes.find((step) => step > Number(byId("step").value)) ?? view.fixed.spikes[0];
    if (next === undefined) showError("step", "The integer neuron never fires."); else openStep(next);
  });
  values.over.addEventListener("click", (event) =>
    openStep(Math.max(0, Math.min(view.error.length - 1, Math.round(values.posToVal(event.offsetX, "x"))))));
  loadTrace();
})();
