// Turns a served page live: asks for a kernel, loads Voilà, and renders each output in its place.

const WIDGET_VIEW = "application/vnd.jupyter.widget-view+json";
const RETRY_WHEN_FULL = 15_000;

/** Tell whether Python in the browser could work all of this page's widgets. */
function canDoWithoutKernel() {
  const needsKernel = document.querySelector(".output .absent, [data-kind=widget][data-obstacle]");
  return Boolean(config.python) && python.state === "off" && !needsKernel;
}

function askServer() {
  const body = new URLSearchParams(canDoWithoutKernel() ? { has_python: "yes" } : {});
  const headers = { "X-XSRFToken": config.server.xsrf };
  return fetch(location.pathname + location.search, { method: "POST", body, headers });
}

/** With no kernel to be had, go on with Python in the browser if that will do, and keep it. */
function doWithoutKernel(state) {
  if (!canDoWithoutKernel()) return setTie(state);
  setTie("browser");
  startPython();
}

/** Yield the lines of the server's feed. Others only keep the connection open. */
async function* feed() {
  const reply = await askServer();
  if (!reply.ok) throw new Error(reply.statusText);
  const reader = reply.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const lines = (rest + part.value).split("\n");
    rest = lines.pop();
    yield* lines.filter((line) => line.startsWith("{")).map((line) => JSON.parse(line));
  }
  if (rest.startsWith("{")) yield JSON.parse(rest);
}

/** Return `startVoila` and each cell's outputs, once a kernel has run the lesson. Or nothing. */
async function runLesson() {
  const run = { cells: [] };
  try {
    for await (const line of feed()) {
      if (line.full) return doWithoutKernel("full");
      if (line.config) {
        tie.kernelId = line.config.kernelId;
        if (line.edition !== config.server.edition) return setTie("edited");
        setTie("asking");
        run.startVoila = loadVoila(line);
      }
      if (line.outputs) run.cells.push(line.outputs);
      if (line.done) return run;
    }
  } catch {}
  if (tie.kernelId) setTie("failed");
  else doWithoutKernel("failed");
}

function load(tag, attributes) {
  return new Promise((onload, onerror) => document.head.append(make(tag, { ...attributes, onload, onerror })));
}

/** Load Voilà while the kernel works. Return a function that starts it, and gives its widget manager. */
function loadVoila(run) {
  const statics = run.script.replace(/[^/]*$/, "");
  document.body.append(make("script", { id: "jupyter-config-data", type: "application/json" }, JSON.stringify(run.config)));
  window.voila_finish = () => {};
  // Voilà starts on "load", which is long past. It must not ask for the widgets before they are made.
  let goOn;
  const lessonHasRun = new Promise((resolve) => (goOn = resolve));
  const listen = window.addEventListener;
  window.addEventListener = function (type, listener, ...rest) {
    if (type === "load" && document.readyState === "complete") lessonHasRun.then(() => listener(new Event(type)));
    else listen.call(this, type, listener, ...rest);
  };
  const loaded = Promise.all([
    // Jupyter's styles, for bqplot and for any stock widget that an instructor adds.
    load("script", { src: `${statics}voila-style.js` }),
    load("link", { rel: "stylesheet", href: `${statics}theme-light.css` }),
    load("link", { rel: "stylesheet", href: `${statics}theme-dark.css`, id: "dark-variables", media: isDark() ? "all" : "not all" }),
    load("script", { src: run.script }),
  ]);
  return async () => {
    goOn();
    await loaded;
    while (!window.jupyterapp) await pause(15);
    await window.jupyterapp.started;
    return window.jupyterapp.widgetManagerPromise.promise;
  };
}

/** Give each of a cell's outputs a block: the one that showed it still, or else a new one. */
function placeOutputs(cell, outputs) {
  const old = [...document.querySelectorAll(`main [data-cell="${cell}"]`)];
  const spare = [...old];
  let last = old[0];
  const placed = outputs.map((output) => {
    const isWidget = WIDGET_VIEW in (output.data ?? {});
    const match = spare.findIndex((block) => (block.dataset.kind === "widget") === isWidget);
    if (match >= 0) last = spare.splice(match, 1)[0];
    else {
      const block = make("div", { class: "output", "data-stage": last.dataset.stage, "data-waiting-cell": "" });
      block.toggleAttribute("data-held", last.hasAttribute("data-held"));
      (last.closest(".unit") ?? last).after(block);
      last = block;
    }
    last.dataset.kind = isWidget ? "widget" : "live";
    return [last, output];
  });
  for (const block of spare) block.remove();
  return placed;
}

/** Draw an output. A still twin goes on working until it can be handed over, which is not awaited. */
async function renderOutput(block, output, manager) {
  const done = () => block.removeAttribute("data-waiting-cell");
  const { still } = block;
  if (!output.data) {
    const text = (output.traceback?.join("\n") ?? output.text).replace(/\x1b\[[\d;?]*[A-Za-z]/g, "");
    block.replaceChildren(make("pre", output.traceback ? { class: "cell-error", role: "alert" } : { class: `cell-${output.name}` }, text));
    if (output.traceback) block.removeAttribute("data-held");
    return done();
  }
  if (still?.spec && (await keepsQuestion(still, output, manager))) return done();
  const { rendermime } = manager;
  const type = rendermime.preferredMimeType(output.data, "any");
  if (!type) return done();
  const fresh = make("div", { class: still ? "unseen" : "" });
  if (still) block.append(fresh);
  else block.replaceChildren(fresh);
  const renderer = rendermime.createRenderer(type);
  renderer.constructor.attach(renderer, fresh);
  await renderer.renderModel(rendermime.createModel({ ...output, trusted: true }));
  // A panel's figures arrive after its frame.
  const isDrawing = () => [...fresh.querySelectorAll(".bqplot")].some((figure) => !figure.querySelector("path.line[d]"));
  const lacksFigures = () => fresh.querySelectorAll(".bqplot").length < (still?.node.querySelectorAll(".dl-figure").length ?? 0);
  for (let tries = 0; tries < 300 && fresh.querySelector(".dl-panel") && (lacksFigures() || isDrawing()); tries++) await pause(10);
  if (still) handOver(still, fresh).then(done);
  else done();
}

/** A question goes on judging by itself, unless the kernel's is another. Tell whether it does. */
async function keepsQuestion(still, output, manager) {
  const model = await manager.get_model(output.data[WIDGET_VIEW].model_id);
  if (!same(model.get("spec"), still.spec)) still.log.length = 0;
  if (!same(model.get("spec"), still.spec) || !still.ours) return false;
  // The notebook's own code may be watching for the answer.
  still.onlog = () => still.log.splice(0).forEach(({ message }) => model.send(message, {}));
  still.onlog();
  return true;
}

/** Return how long an output can wait. Those that the learner has used, or can see, come first. */
function urgency([block]) {
  if (block.querySelector("[data-stale]")) return -1;
  const { top, bottom } = block.getBoundingClientRect();
  return Math.max(top - innerHeight, -bottom, 0) + (block.hasAttribute("data-held") ? 1 : 0);
}

async function turnLive() {
  setTie("asking");
  let run = await runLesson();
  while (tie.state === "full") {
    await pause(RETRY_WHEN_FULL);
    run = await runLesson();
  }
  if (!run) return;
  const stalled = setTimeout(setTie, 30_000, "failed");
  const manager = await run.startVoila();
  clearTimeout(stalled);
  const widgets = run.cells.flat().map(({ data }) => data?.[WIDGET_VIEW]?.model_id).filter(Boolean);
  // On a starved machine, the manager can be handed over before it has all the models.
  const hasModels = () => manager.restoredStatus || widgets.every((id) => manager.has_model(id));
  for (let tries = 0; tries < 600 && !hasModels(); tries++) await pause(50);
  watchKernel(manager, widgets[0]);
  const waiting = run.cells.flatMap((outputs, cell) => (document.querySelector(`main [data-cell="${cell}"]`) ? placeOutputs(cell, outputs) : []));
  // After an error, the later cells have not run.
  for (const block of document.querySelectorAll("[data-waiting-cell]")) {
    if (block.dataset.cell >= run.cells.length) block.removeAttribute("data-waiting-cell");
  }
  while (waiting.length) {
    const next = waiting.reduce((best, each) => (urgency(each) < urgency(best) ? each : best));
    waiting.splice(waiting.indexOf(next), 1);
    await renderOutput(...next, manager).catch(reportError);
    await pause(0);
  }
  // MathJax knows more TeX than maths.py does.
  for (const formula of document.querySelectorAll(".unset")) await manager.rendermime.latexTypesetter.typeset(formula);
}
