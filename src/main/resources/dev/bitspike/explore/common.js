// What both pages share. Text reaches a page only through textContent.
"use strict";
const byId = (id) => document.getElementById(id);
const make = (tag, properties, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};
const show = (id, text) => { byId(id).textContent = text; };
const digits = (value, count) => String(Number(value.toPrecision(count)));

function showError(field, message) {
  show("error-" + field, message);
  byId(field)?.setAttribute("aria-invalid", message !== "");
}

// One request at a time; changes that come meanwhile make one more, for the newest state.
function latest(work) {
  let busy = false;
  let again = false;
  return async () => {
    again = true;
    if (busy) return;
    busy = true;
    while (again) {
      again = false;
      await work().catch(() => showError("", "The server does not answer. Start bitspike explore again."));
    }
    busy = false;
  };
}

function makeKnob({ key, label, unit, min, max, step }, changed) {
  const slider = make("input", { type: "range", id: key + "-slider", min, max, step, ariaLabel: `${label} in ${unit}` });
  const field = make("input", { type: "text", id: key, spellcheck: false });
  field.setAttribute("aria-describedby", "error-" + key);
  slider.addEventListener("input", () => { field.value = slider.value; changed(key); });
  field.addEventListener("change", () => changed(key));
  return make("div", { className: "knob" },
    make("label", { htmlFor: key }, label), slider, field, make("span", {}, unit), make("p", { className: "error", id: "error-" + key, role: "alert" }));
}

const theme = getComputedStyle(document.documentElement);
const token = (name) => theme.getPropertyValue("--" + name).trim();
const font = "12px " + token("font");
const [FIXED, FLOAT, MUTED] = ["series-0", "series-1", "muted"].map(token);
const short = (plot, ticks) => ticks.map((tick) => (tick == null ? "" : String(Number(tick.toPrecision(4)))));
const axis = (label, more) => ({
  label, font, labelFont: font, labelSize: label ? 16 : 0, stroke: MUTED, values: short, size: 26,
  grid: { stroke: token("grid"), width: 1 }, ticks: { show: false }, ...more,
});
const line = (stroke, width, dash) => ({ stroke, width, dash, points: { show: false } });

function chart(id, [tall, low], options) {
  const box = byId(id);
  const size = () => ({ width: box.clientWidth, height: innerWidth > 860 ? tall : low });
  const plot = new uPlot({
    ...size(), legend: { show: false }, cursor: { y: false, drag: { x: false }, points: { show: false } }, ...options,
  }, options.series.map(() => []), box);
  new ResizeObserver(() => plot.setSize(size())).observe(box);
  return plot;
}
