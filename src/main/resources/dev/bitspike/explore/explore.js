// The controls, the requests and the playback.
(async () => {
  const WINDOW = 2000;
  const STEPS_A_SECOND = 700;
  const FRAME_MS = 30;
  const CHOICES = ["preset", "drive", "rounding", "overflow"];
  const controls = await (await fetch("controls")).json();
  let view = null;
  let goodQuery = "";
  let position = WINDOW - 1;
  let playing = !matchMedia("(prefers-reduced-motion: reduce)").matches;
  let changedAt = performance.now();
  let lastChanged = "";
  let settling = 0;

  const loadTrace = latest(async () => {
    const asked = changedAt;
    const query = new URLSearchParams([...CHOICES, ...controls.knobs.map((knob) => knob.key)].map((id) => [id, byId(id).value])).toString();
    const reply = await fetch("trace?" + query);
    const answer = await reply.json().catch(() => ({ field: lastChanged, message: "That is too long to be a value." }));
    for (const field of ["", ...controls.knobs.map((knob) => knob.key)]) showError(field, "");
    if (!reply.ok) {
      showError(byId("error-" + answer.field) ? answer.field : "", answer.message);
      return;
    }
    goodQuery = query;
    accept(answer);
    draw();
    await Promise.resolve(); // The charts draw in a microtask.
    performance.measure("redraw", { start: asked });
    // These wait for a pause in the drag, so that they never hold up the trace.
    clearTimeout(settling);
    settling = setTimeout(() => { loadCurve(); loadStep(); }, 150);
  });

  const loadCurve = latest(async () => {
    const reply = await fetch("curve?" + goodQuery);
    if (reply.ok) plots.curve(await reply.json());
  });

  const loadStep = latest(async () => {
    const reply = await fetch(`step?${goodQuery}&step=${encodeURIComponent(byId("step").value.slice(0, 20))}`);
    const answer = await reply.json();
    showError("step", reply.ok ? "" : answer.message);
    if (reply.ok) show("working", answer.lines.join("\n"));
  });

  function accept(answer) {
    view = answer;
    for (const engine of [view.fixed, view.float]) engine.mv = engine.v.map((microvolts) => microvolts / 1e3);
    view.errorMv = view.error.map((nanovolts) => nanovolts / 1e6);
    view.time = view.error.map((_, step) => (step + 1) * view.dt);
    const low = Math.min(Math.min(...view.fixed.mv), Math.min(...view.float.mv), view.values.v_reset);
    const high = Math.max(Math.max(...view.fixed.mv), Math.max(...view.float.mv), view.values.v_threshold);
    view.range = [low - 0.06 * (high - low), high + 0.25 * (high - low)];
    view.largestError = 1.15 * Math.max(1e-3, ...view.errorMv.map(Math.abs));
    for (const { key } of controls.knobs) {
      if (document.activeElement !== byId(key + "-slider")) byId(key + "-slider").value = view.values[key];
    }
    byId("position").max = view.time.length - 1;
    for (const id of ["tau", "rheobase", "count", "command", "overflows"]) show(id, view[id]);
    show("rheobase-label", view.plain ? "rheobase" : "rheobase of the leak alone");
    show("rms", digits(view.rms, 2) + " mV");
    show("cycles", digits(view.cycles, 3));
    show("cycles-label", view.exact_cycles ? "cycles a step" : "cycles a step, estimated");
    byId("registers").replaceChildren(...view.registers.map(({ cells }) =>
      make("tr", {}, ...cells.map((cell, column) => make("td", { className: column ? "number" : "" }, cell)))));
    byId("warnings").replaceChildren(...view.warnings.map((warning) => make("li", {}, warning)));
    byId("model").href = "model.yaml?" + goodQuery;
    byId("vectors").href = "vectors.zip?" + goodQuery;
    show("copied", "");
  }

  function draw() {
    if (!view) return;
    const to = Math.floor(position);
    const from = Math.max(0, to + 1 - WINDOW);
    const fired = view.fixed.spikes.filter((step) => step <= to);
    plots.scope(view, from, to, WINDOW);
    byId("position").value = to;
    show("time", view.time[to].toFixed(1) + " ms");
    show("volts", view.fixed.mv[to].toFixed(1) + " mV");
    show("spikes", fired.length);
    show("float-spikes", view.float.spikes.filter((step) => step <= to).length);
    show("rate", digits(1e3 * fired.filter((step) => step >= from).length / ((to + 1 - from) * view.dt), 3) + " Hz");
  }

  function play(on) {
    playing = on;
    show("play", on ? "Pause" : "Run");
  }

  function moveTo(step) {
    position = step;
    draw();
  }

  function openStep(step) {
    play(false);
    byId("step").value = step;
    loadStep();
  }

  function changed(field) {
    changedAt = performance.now();
    lastChanged = field;
    loadTrace();
  }

  function usePreset() {
    const preset = controls.presets.find(({ name }) => name === byId("preset").value);
    for (const { key } of controls.knobs) byId(key).value = preset.values[key];
    show("note", preset.note);
  }

  for (const knob of controls.knobs) byId(knob.hardware ? "hardware-knobs" : "neuron-knobs").append(makeKnob(knob, changed));
  const choices = { ...controls.choices, preset: controls.presets.map(({ name }) => name) };
  for (const id of CHOICES) {
    byId(id).append(...choices[id].map((value) => make("option", { value }, value.replaceAll("_", " "))));
    byId(id).addEventListener("change", () => { if (id === "preset") usePreset(); changed(""); });
  }
  byId("overflow").value = controls.overflow;
  byId("controls").addEventListener("submit", (event) => event.preventDefault());
  byId("play").addEventListener("click", () => play(!playing));
  byId("reset").addEventListener("click", () => moveTo(0));
  byId("position").addEventListener("input", () => { play(false); moveTo(byId("position").valueAsNumber); });
  byId("step").addEventListener("input", loadStep);
  byId("next-spike").addEventListener("click", () => {
    const next = view.fixed.spikes.find((step) => step > Number(byId("step").value)) ?? view.fixed.spikes[0];
    if (next === undefined) showError("step", "The integer neuron never fires."); else openStep(next);
  });
  plots.onPick((time) => {
    openStep(Math.max(0, Math.min(view.time.length, Math.round(time / view.dt)) - 1));
    byId("working").scrollIntoView({ block: "nearest" });
  });
  byId("copy").addEventListener("click", () => navigator.clipboard.writeText(view.command).then(
    () => show("copied", "Copied."),
    () => { getSelection().selectAllChildren(byId("command")); show("copied", "Selected; now copy it."); }));

  let before = performance.now();
  requestAnimationFrame(function frame(now) {
    if (now - before >= FRAME_MS) {
      if (playing && view) moveTo((position + STEPS_A_SECOND * Math.min(0.1, (now - before) / 1e3)) % view.time.length);
      before = now;
    }
    requestAnimationFrame(frame);
  });
  play(playing);
  usePreset();
  changed("");
})();
