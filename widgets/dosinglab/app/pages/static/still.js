// Panels without a kernel. What a frame can show, it shows. Whatever the learner does also goes
// into a log, which a kernel replays if the page turns live.

let panelCount = 0;

/** Return a widget's still part: its `node`, its `log`, and the still `panels` inside it. */
function stillPart(description, log = [], remembered = true) {
  if (description.kind === "question") return stillQuestion(description);
  if (description.kind === "panel") return stillPanel(description, log, remembered);
  if (description.kind === "tool") return stillTool(description, log);
  // The panels of a stack belong to a file or a link, so their settings alone would mean little.
  const parts = description.parts.map((part) => stillPart(part, log, false));
  return { log, node: make("div", { class: "jupyter-widgets dl-stack" }, ...parts.map((part) => part.node)) };
}

/** Return why something cannot be done just now, with the way to it if there is one. */
function needsKernel(what, name, changes) {
  if (kernelIsComing()) return ["Python is starting. This will follow in a moment."];
  const link = config.livePage && make("a", { href: liveLink(name, changes) }, name ? "Open it with these settings" : "Open it");
  return [`${what} needs the live page. `, link ?? (config.server ? "" : "The command dosinglab starts that.")];
}

function stillTool({ name, traits }, log) {
  const node = make("div");
  const note = make("p", { role: "status" });
  standIn(name, node, traits, (message, buffers) => {
    log.push({ el: node, message, buffers });
    hurry();
    note.replaceChildren(...needsKernel("This"));
  });
  node.firstChild.append(note);
  return { node, log };
}

function stillPanel({ id, name, title, dragged, start, frame: opening }, log, remembered) {
  const index = panelCount++;
  const key = remembered && memoryName(id);
  const known = () => scenes.all?.[index] ?? { frames: [opening], links: {} };
  const { node, controls, plots, pad, note } = panelSkeleton(opening, dragged);
  let frame = opening;
  // What the learner has asked for. It is `beyond` all frames after a step that only Python can take.
  let wanted = changesFrom(start, opening.console.changes);
  let beyond = !remembered && hasOwnAddress();
  let [byKey, answers, waitingLink] = [false, 0, null];

  const record = (message, el = controls) => log.push({ el, message });
  const onShow = () => changesFrom(start, frame.console.changes);

  function recordSettings(settings) {
    const last = log.at(-1);
    if (last?.el === controls && last.message.restore) Object.assign(last.message.restore, settings);
    else record({ restore: { ...settings } });
  }

  function startAfresh(changes) {
    wanted = changesFrom(start, changes);
    beyond = !remembered && hasOwnAddress();
    record({ reset: true });
    recordSettings(wanted);
  }

  function move(settings) {
    const { lead, stops, frames } = known();
    if (lead in settings) {
      const stop = { [lead]: stopFor(stops, settings[lead], wanted[lead] ?? start[lead], byKey) };
      const hasFrame = !beyond && frameFor(frames, start, changesFrom(start, { ...wanted, ...stop }));
      if (hasFrame) settings = stop;
      // Settings that a link made may go. Those that the learner made are kept for the live page.
      else if (!kernelIsComing() && !node.hasAttribute("data-stale")) {
        startAfresh(stop);
        return "Without the live page this moves only from the opening settings, so the others went back.";
      }
    }
    wanted = changesFrom(start, { ...wanted, ...settings });
    recordSettings(settings);
  }

  function followLink(query) {
    const { links, frames } = known();
    const link = Object.hasOwn(links, query) && links[query];
    const stepped = link && changesFrom(start, { ...wanted, ...link.sets });
    // A task's step builds on what is there, if that can be shown, or else on the steps before it.
    const keeps = query.startsWith("keep&") && link && (kernelIsComing() || frameFor(frames, start, stepped));
    if (link) wanted = keeps ? stepped : changesFrom(start, link.changes);
    beyond = !link || (keeps && beyond);
    if (link && !kernelIsComing()) startAfresh(wanted);
    else record({ link: query });
  }

  /** Take a typed number as the kernel would, or throw why not. */
  function type(control, text) {
    const spec = [...model.get("main"), ...model.get("folded")].find((each) => each.name === control);
    if (spec.kind !== "slider") return move({ [control]: text });
    // A typed value is meant exactly, so it goes to no stop.
    const typed = { [control]: sliderReading(spec, text) };
    wanted = changesFrom(start, { ...wanted, ...typed });
    recordSettings(typed);
  }

  function save(message) {
    const found = !beyond && frameFor(known().frames, start, wanted);
    const text = message.file === "svg" ? found?.svg : found?.columns && csvOf(found, known().columns);
    if (text) return model.reply({ purpose: message.purpose, text });
    record(message);
    note.replaceChildren(...needsKernel("Saving this", name, wanted));
  }

  /** Do what a message asks, and return a remark if there is one. */
  function obey(message) {
    if (message.set?.values) {
      const moved = Object.entries(message.set.values).filter(([control, value]) => value !== (wanted[control] ?? start[control]));
      return moved.length ? move(Object.fromEntries(moved)) : "";
    }
    if (message.reset) return startAfresh({});
    if ("link" in message) return followLink(message.link);
    if ("text" in message) return type(message.name, message.text);
    if (message.press) {
      beyond = true;
      record(message);
    }
  }

  async function receive(message) {
    hurry();
    loadScenes();
    // With no kernel to wait for, the scenes are worth waiting for.
    if (!scenes.all && !scenes.failed && !kernelIsComing()) await new Promise((go) => addEventListener("dl-scenes", go, { once: true }));
    if (message.file) return save(message);
    if (message.set && !message.set.values) return;
    waitingLink = !scenes.all && "link" in message ? message.link : null;
    try {
      show(obey(message));
    } catch (refusal) {
      show("", refusal.message);
    }
  }

  function show(remark = "", notice = "") {
    const found = !beyond && frameFor(known().frames, start, wanted);
    if (found && found !== frame) draw(found);
    const settings = { ...start, ...wanted };
    const values = Object.fromEntries(Object.keys(frame.console.values).map((control) => [control, settings[control]]));
    model.update({ ...frame.console, values, changes: wanted, notice, answers: ++answers });
    if (opening.sketch.spec) padModel.update({ spec: frame.sketch.spec, doses: settings[opening.sketch.spec.name] });
    node.toggleAttribute("data-stale", !found);
    const undo = make("button", { type: "button", onclick() { startAfresh(onShow()); show(); } }, "Undo");
    note.replaceChildren(...(found ? [remark] : [...needsKernel("This", name, wanted), ...(kernelIsComing() ? [] : [undo])]));
    if (key && !beyond) rememberPanel(key, wanted);
  }

  function draw(next) {
    frame = next;
    plots.forEach((plot, at) => (plot.querySelector(".widget-html-content").innerHTML = frame.captions[at]));
    for (const [at, dish] of Object.entries(dishes)) dish.update({ spec: frame.dishes[at] });
    drawAreas(node, frame.svg);
  }

  const model = standIn("console", controls, { ...opening.console, name, title, notice: "", progress: 1, answers, dragging: false }, receive);
  const padModel = pad && standIn(dragged ? "pointer" : "sketch", pad, opening.sketch, ({ set }) => {
    hurry();
    if (set.doses) move({ [opening.sketch.spec.name]: set.doses });
    else record({ set }, pad);
    beyond ||= !set.doses;
    show();
  });
  const dishes = {};
  for (const [at, spec] of Object.entries(opening.dishes)) {
    dishes[at] = standIn("dish", plots[at].appendChild(make("div", { class: "dl-dish" })), { spec });
  }
  draw(opening);
  node.addEventListener("keydown", ({ target }) => (byKey = target.type === "range"));
  node.addEventListener("pointerdown", () => (byKey = false));

  function refresh() {
    if (!node.isConnected || !answers) return;
    if (waitingLink !== null && scenes.all) followLink(waitingLink);
    waitingLink = null;
    show();
  }
  addEventListener("dl-scenes", refresh);
  addEventListener("dl-kernel", refresh);

  const stored = key && recall().panels[key];
  if (isObject(stored)) {
    lastRemembered[key] = stored;
    startAfresh(usableSettings(stored, start, opening));
  }
  if (isObject(stored) || beyond) {
    loadScenes();
    show();
  }
  return { node, log, key };
}

/** Return stored settings without a drawing of the wrong length, which the pad could not show. */
function usableSettings(stored, start, { sketch }) {
  const drawing = sketch.spec?.name;
  return drawing && stored[drawing]?.length !== start[drawing].length ? { ...stored, [drawing]: null } : stored;
}

// Each panel's settings, as this tab last read or stored them.
const lastRemembered = {};

/** Store what this tab has changed since then. Another tab may have stored other settings. */
function rememberPanel(key, changes) {
  const before = lastRemembered[key] ?? {};
  const moved = Object.keys({ ...before, ...changes }).filter((name) => !same(before[name], changes[name]));
  lastRemembered[key] = changes;
  remember((record) => {
    const settings = isObject(record.panels[key]) ? record.panels[key] : {};
    for (const name of moved) {
      if (name in changes) settings[name] = changes[name];
      else delete settings[name];
    }
    if (Object.keys(settings).length) record.panels[key] = settings;
    else delete record.panels[key];
  });
  dispatchEvent(new Event("dl-remembered"));
}

/** Return a panel's elements as ipywidgets nests them, so that one style sheet lays out both. */
function panelSkeleton(frame, dragged) {
  const box = (name, ...children) => make("div", { class: `jupyter-widgets ${name}` }, ...children);
  const plots = frame.captions.map(() => box("dl-plot", box("dl-caption", make("div", { class: "widget-html-content" }))));
  const pad = dragged || frame.sketch.spec ? plots[0].appendChild(make("div", { class: "dl-sketch" })) : null;
  const controls = make("div", { class: "dl-console" });
  const note = make("p", { class: "still-note", role: "status" });
  return { node: box("dl-panel still", controls, box("dl-plots", ...plots, note)), controls, plots, pad, note };
}
