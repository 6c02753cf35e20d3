// The server does all the mathematics, and sends finished HTML in which every name from the model is already escaped.
const STEPS = 200;
const PATIENCE_MILLISECONDS = 400;
const POLL_MILLISECONDS = 300;

const byId = (id) => document.getElementById(id);
const moved = new Map();
const controls = new Map();
let version = null;
let stoppedMessage = "";
let isRunning = false;
let isOutdated = false;

async function ask(path, request) {
  const response = await fetch(path, request && { method: "POST", body: JSON.stringify(request) });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

function element(name, properties, ...children) {
  const created = Object.assign(document.createElement(name), properties);
  created.append(...children);
  return created;
}

const rounded = (value, digits) => Number(value.toPrecision(digits));

function createControl(slider) {
  const range = element("input", { type: "range", name: slider.name, ariaLabel: slider.name });
  const number = element("input", { type: "number", step: "any", ariaLabel: slider.name });
  const label = element("div", { innerHTML: slider.label }, element("small", {}, slider.description ?? ""));
  const row = element("div", { className: "slider" }, label, number, range);
  const move = (value) => {
    if (!Number.isFinite(value)) return;
    moved.set(slider.name, value);
    row.classList.add("moved");
    run();
  };
  range.addEventListener("input", () => move(number.value = rounded(range.valueAsNumber, 6)));
  number.addEventListener("input", () => move(range.value = number.valueAsNumber));
  Object.assign(range, { min: slider.low, max: slider.high, step: (slider.high - slider.low) / STEPS || "any" });
  byId("sliders").append(row);
  return { row, range, number };
}

// A parameter that is defined by others follows them, until its own slider is moved.
function showSliders(sliders) {
  for (const slider of sliders) {
    const isNew = !controls.has(slider.name);
    if (isNew) controls.set(slider.name, createControl(slider));
    if (isNew || !moved.has(slider.name)) {
      const { row, range, number } = controls.get(slider.name);
      const value = moved.get(slider.name) ?? slider.value;
      range.value = value ?? slider.low;
      if (document.activeElement !== number) number.value = value === null ? "" : rounded(value, 8);
      row.classList.toggle("moved", moved.has(slider.name));
    }
  }
}

function showResults(results) {
  showSliders(results.sliders ?? []);
  byId("run-problems").textContent = results.problems === byId("file-problems").textContent ? "" : results.problems;
  byId("results").classList.toggle("stale", !("r0" in results));
  if (!("r0" in results)) return;
  byId("r0").value = results.r0 === null ? "?" : rounded(results.r0, 5);
  for (const part of ["verdict", "equilibria", "plot"]) byId(part).innerHTML = results[part] ?? "";
}

// One request is out at a time, and the next takes the latest values.
async function run() {
  isOutdated = true;
  if (isRunning) return;
  isRunning = true;
  try {
    while (isOutdated) {
      isOutdated = false;
      const request = { scenario: byId("scenario").value || null, values: Object.fromEntries(moved) };
      const asked = version;
      const slow = setTimeout(() => byId("results").classList.add("stale"), PATIENCE_MILLISECONDS);
      const results = await ask("/run", request).finally(() => clearTimeout(slow));
      if (asked === version && request.scenario === (byId("scenario").value || null)) showResults(results);
    }
  } catch (error) {
    showResults({ problems: error instanceof TypeError ? stoppedMessage : error.message });
  } finally {
    isRunning = false;
  }
}

function restart() {
  moved.clear();
  controls.clear();
  byId("sliders").replaceChildren();
  run();
}

function showModel(model) {
  const picker = byId("scenario");
  const chosen = picker.options.length === 0 ? model.scenario : picker.value;
  picker.replaceChildren(new Option(model.words.baseline, ""), ...model.scenarios.map((name) => new Option(name, name)));
  picker.value = model.scenarios.includes(chosen) ? chosen : "";
  document.title = byId("name").textContent = model.name;
  byId("formula").innerHTML = model.formula;
  byId("diagram").innerHTML = model.diagram;
}

// The file is the truth: once it is saved without errors, the sliders go back to its values.
async function load() {
  const model = await ask("/model");
  version = model.version;
  stoppedMessage = model.words.stopped;
  document.documentElement.lang = model.words.language;
  byId("scenario-word").textContent = model.words.scenario;
  byId("reset").textContent = model.words.reset;
  byId("file-problems").textContent = model.problems;
  if ("name" in model) {
    showModel(model);
    restart();
  } else {
    showResults({ problems: "" });
  }
}

async function poll() {
  try {
    if ((await ask("/version")).version !== version) await load();
  } catch (error) {
    version = null;
    showResults({ problems: error instanceof TypeError ? stoppedMessage : error.message });
  }
  setTimeout(poll, POLL_MILLISECONDS);
}

byId("scenario").addEventListener("change", restart);
byId("reset").addEventListener("click", restart);
poll();
