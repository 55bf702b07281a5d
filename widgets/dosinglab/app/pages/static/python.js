// @ts-check
// The panels' Python in the reader's browser: runs the lesson in a worker, and connects each still part.

// The lesson's later cells wait until the reader has left the working panels alone for this long.
const REST_MILLISECONDS = 250;

const python = {
  /** @type {"off" | "coming" | "up" | "failed"} */
  state: "off",
  worker: new PythonWorker(),
  lastUse: 0,
  /** @type {Promise<unknown> | null} */
  fileReaders: null,
};

/**
 * @param {string} words With none, the bar goes away.
 * @param {number} [share]
 */
function showPythonProgress(words, share) {
  const line = /** @type {HTMLElement} */ (document.getElementById("python-progress"));
  const [bar, status] = line.children;
  line.hidden = !words;
  if (status.textContent !== words) status.textContent = words;
  if (share !== undefined) bar.setAttribute("value", String(share));
}

async function startPython() {
  // A lesson may need Python for its exercise alone.
  if (!config.python.cells.length) return;
  python.state = "coming";
  dispatchEvent(new Event("dl-kernel"));
  /** @param {string} news */
  const passOn = (news) => dispatchEvent(new CustomEvent("dl-news", { detail: JSON.parse(news) }));
  /** @param {number} share */
  function showShare(share) {
    // Starting takes the last tenth of the bar.
    if (python.state === "coming") showPythonProgress(share < 1 ? "Loading Python for the figures" : "Starting Python", 0.9 * share);
  }
  try {
    await python.worker.start(passOn, giveUpPython, showShare);
  } catch (error) {
    return giveUpPython(/** @type {Error} */ (error).message);
  }
  await pageIsShown;
  for (const block of document.querySelectorAll(".output:not([data-position])")) {
    block.removeAttribute("data-waiting-cell");
    explainObstacle(block);
  }
  for (const [cell, source] of config.python.cells) {
    while (performance.now() - python.lastUse < REST_MILLISECONDS) await pause(50);
    const { shown, error } = await python.worker.ask("run", { source });
    for (const block of document.querySelectorAll(`[data-cell="${cell}"][data-position]`)) {
      await connectBlock(block, shown[Number(block.getAttribute("data-position"))], error);
    }
  }
  python.state = "up";
}

/**
 * Give a block's widget its Python, and replay what the reader has done there so far.
 * @param {Element & {still?: any}} block
 * @param {object | undefined} description
 * @param {string} error What the cell raised.
 */
async function connectBlock(block, description, error) {
  showPythonProgress("");
  if (description) {
    block.still.connect(description);
    await Promise.all(block.still.log.splice(0).map(sendToPython));
    for (const stale of block.querySelectorAll("[data-stale]")) stale.removeAttribute("data-stale");
    for (const note of block.querySelectorAll(".still-note, .tool-note")) note.replaceChildren();
  } else {
    block.setAttribute("data-obstacle", error || "It showed something else");
    explainObstacle(block);
    dispatchEvent(new Event("dl-kernel"));
  }
  block.removeAttribute("data-waiting-cell");
}

/**
 * Say under an output why it stays as it is, if the build or the worker has found a reason.
 * @param {Element} block
 */
function explainObstacle(block) {
  const reason = block.getAttribute("data-obstacle");
  const placeholder = block.querySelector(".absent");
  if (!reason && !placeholder) return;
  const note = placeholder ?? block.querySelector(".obstacle") ?? block.appendChild(make("p", { class: "obstacle" }));
  const state = placeholder ? "This part needs the live page" : "This output was made beforehand";
  const link = config.livePage ? [" ", make("a", { href: liveLink() }, "Open the live page")] : [];
  note.replaceChildren(`${state}, since Python in a browser cannot run its code${reason ? ` (${reason})` : ""}.`, ...link);
}

/**
 * Give a message to a part's twin in the worker, and wait until that has dealt with it.
 * @param {{part: {number: number}, message: object, buffers?: ArrayBuffer[]}} entry
 */
async function sendToPython({ part, message, buffers = [] }) {
  const [file] = buffers;
  if (file && !(await loadFileReaders())) return;
  const { error } = await python.worker.ask("receive", { to: part.number, message: JSON.stringify(message), file });
  python.lastUse = performance.now();
  if (error) console.error(error);
}

/** Install what reads workbooks and encodings, at the first file. Tell whether it is there. */
async function loadFileReaders() {
  python.fileReaders ??= python.worker.loadPacks(["readers"]).then(() => python.worker.ask("install", { names: ["readers"] }));
  try {
    await python.fileReaders;
    return true;
  } catch (error) {
    giveUpPython(/** @type {Error} */ (error).message);
    return false;
  }
}

/** @param {string} reason */
async function giveUpPython(reason) {
  if (python.state === "failed") return;
  python.state = "failed";
  python.worker.stop();
  showPythonProgress("");
  await pageIsShown;
  // Views that wait for an answer get none, and must not wait for ever.
  for (const waiting of document.querySelectorAll("[data-waiting]")) waiting.removeAttribute("data-waiting");
  if (config.server && !tie.kernelId && document.querySelector("[data-position][data-waiting-cell]")) return turnLive();
  for (const block of document.querySelectorAll("[data-waiting-cell]")) block.removeAttribute("data-waiting-cell");
  setTie("noPython", `The figures cannot move, because Python is not running in this browser: ${reason}. ${STILL_WORKS}`);
}
