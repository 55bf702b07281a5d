// The scenes that were computed beforehand; see kit/still.py. They come in a script of their own,
// the only kind of file that a page may load when it is opened from a disk.

const scenes = { all: null, asked: false, failed: false };

function loadScenes() {
  if (scenes.asked) return;
  scenes.asked = true;
  const tell = () => dispatchEvent(new Event("dl-scenes"));
  window.dosinglabScenes = (all) => (scenes.all = all);
  function settle() {
    scenes.failed = !scenes.all;
    tell();
  }
  document.head.append(make("script", { src: config.scenes, onload: settle, onerror: settle }));
}

/** Return the settings that differ from the `start`, in its order. What is of the wrong kind is dropped. */
function changesFrom(start, settings) {
  const fits = (value, first) =>
    Array.isArray(first) ? Array.isArray(value) && value.every(Number.isFinite) : typeof value === typeof first;
  const names = Object.keys(start).filter((name) => fits(settings[name], start[name]) && !same(settings[name], start[name]));
  return Object.fromEntries(names.map((name) => [name, settings[name]]));
}

function frameFor(frames, start, changes) {
  return frames.find((frame) => same(changesFrom(start, frame.console.changes), changes));
}

/** Return the stop nearest to `value`. An arrow key moves too little to get there, so it takes the next. */
function stopFor(stops, value, before, byKey) {
  if (typeof value !== "number") return value;
  const onward = stops.filter((stop) => (value > before ? stop > before : stop < before));
  const choices = byKey && onward.length ? onward : stops;
  return choices.reduce((best, stop) => (Math.abs(stop - value) < Math.abs(best - value) ? stop : best));
}

/** Return a frame's numbers, as export.py's `to_csv` joins them. */
function csvOf(frame, allColumns) {
  const columns = frame.columns.map((number) => allColumns[number].split("\n"));
  const length = Math.max(0, ...columns.map((column) => column.length));
  return `\ufeff${Array.from({ length }, (_, row) => `${columns.map((column) => column[row]).join(",")}\r\n`).join("")}`;
}

/** Put the plot areas of a panel's picture into its plots, in place of any that they have. */
function drawAreas(panel, svg) {
  const picture = make("template");
  picture.innerHTML = svg;
  const areas = [...picture.content.querySelectorAll(".dl-area")];
  for (const plot of panel.querySelectorAll(".dl-plot:has([data-facts])")) {
    const area = areas.shift();
    if (!area) return;
    for (const name of ["x", "y", "width", "height"]) area.removeAttribute(name);
    const figure = plot.querySelector(".dl-figure") ?? plot.appendChild(make("div", { class: "dl-figure", "aria-hidden": "true" }));
    figure.replaceChildren(area);
  }
}

/** Return the address of the live page, with a panel's settings as its link. */
function liveLink(name, changes) {
  const pairs = Object.entries(changes).map(([key, value]) => [key, Array.isArray(value) ? value.join("_") : value]);
  const hash = name ? `#${name}?${new URLSearchParams(pairs)}` : "";
  const { address, encoded } = config.livePage;
  return address + (encoded ? encodeURIComponent(hash) : hash);
}
