// @ts-check
// Python in the reader's browser: loads it into a worker, runs the lesson, and connects each still part.

// More would share the line, and all arrive together at the end of a bar that stood still.
const PIECES_AT_ONCE = 4;
const PACKAGES = ["numpy", "dosinglab"];
// The lesson's later cells wait until the reader has left the working panels alone for this long.
const REST_MILLISECONDS = 250;

const python = {
  /** @type {"off" | "coming" | "up" | "failed"} */
  state: "off",
  /** @type {Worker | null} */
  worker: null,
  /** @type {Map<number, (result: any) => void>} */
  requests: new Map(),
  requestCount: 0,
  lastUse: 0,
  /** @type {Promise<unknown> | null} */
  fileReaders: null,
};

/**
 * Ask the worker for one of its ACTIONS, and return the result.
 * @param {string} action
 * @param {object} details
 * @returns {Promise<any>}
 */
async function askWorker(action, details) {
  const id = ++python.requestCount;
  const result = await new Promise((resolve) => {
    python.requests.set(id, resolve);
    python.worker?.postMessage({ id, action, ...details });
  });
  return result && JSON.parse(result);
}

/** @param {MessageEvent} event */
function hearWorker({ data }) {
  if (data.fatal) return giveUpPython(data.fatal);
  if (data.news) return dispatchEvent(new CustomEvent("dl-news", { detail: JSON.parse(data.news) }));
  python.requests.get(data.id)?.(data.result);
  python.requests.delete(data.id);
}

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

/**
 * @param {string} name
 * @returns {Promise<string>}
 */
function loadPiece(name) {
  const script = make("script", { src: config.python.folder + name });
  return new Promise((resolve, reject) => {
    script.onload = () => (script.piece ? resolve(script.piece) : script.onerror());
    script.onerror = () => reject(new Error(`its file ${name} could not be loaded`));
    document.head.append(script);
  }).finally(() => script.remove());
}

/**
 * Load the pieces of some packs, and hand them to the worker in their order.
 * @param {string[]} packs
 * @param {(share: number) => void} onProgress
 */
async function loadPacks(packs, onProgress = () => {}) {
  /** @type {{pack: string, name: string}[]} */
  const pieces = packs.flatMap((pack) => config.python.packs[pack].map((/** @type {string} */ name) => ({ pack, name })));
  /** @type {Promise<string>[]} */
  const loads = [];
  for (const { name } of pieces) {
    const load = Promise.resolve(loads.at(-PIECES_AT_ONCE)).then(() => loadPiece(name));
    // The loop below reports the first failure.
    load.catch(() => {});
    loads.push(load);
  }
  for (const [at, { pack }] of pieces.entries()) {
    python.worker?.postMessage({ pack, piece: await loads[at], isLast: pieces[at + 1]?.pack !== pack });
    onProgress((at + 1) / pieces.length);
  }
}

/** Load Python and start it, while the rest is still loading. */
async function loadPython() {
  if (!window.WebAssembly) throw new Error("this browser has no WebAssembly, or has it switched off");
  // A page on a disk may start a module worker from no other kind of address.
  // @ts-expect-error assets.py defines WORKER_SOURCE.
  python.worker = new Worker(`data:text/javascript,${encodeURIComponent(WORKER_SOURCE)}`, { type: "module" });
  python.worker.onmessage = hearWorker;
  python.worker.onerror = ({ message }) => giveUpPython(message ?? "the browser or the web host does not allow its worker");
  /** @param {number} share */
  function showShare(share) {
    // Starting takes the last tenth of the bar.
    if (python.state === "coming") showPythonProgress(share < 1 ? "Loading Python for the figures" : "Starting Python", 0.9 * share);
  }
  showShare(0);
  askWorker("start", { query: location.search.slice(1) });
  askWorker("install", { names: PACKAGES });
  const isOpen = askWorker("open", { modules: config.python.modules });
  await loadPacks(["loader", "python", "library", ...PACKAGES], showShare);
  await isOpen;
}

async function startPython() {
  python.state = "coming";
  dispatchEvent(new Event("dl-kernel"));
  try {
    await loadPython();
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
    const { shown, error } = await askWorker("run", { source });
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
  const { error } = await askWorker("receive", { to: part.number, message: JSON.stringify(message), file });
  python.lastUse = performance.now();
  if (error) console.error(error);
}

/** Install what reads workbooks and encodings, at the first file. Tell whether it is there. */
async function loadFileReaders() {
  python.fileReaders ??= loadPacks(["readers"]).then(() => askWorker("install", { names: ["readers"] }));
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
  python.worker?.terminate();
  showPythonProgress("");
  await pageIsShown;
  // Views that wait for an answer get none, and must not wait for ever.
  for (const waiting of document.querySelectorAll("[data-waiting]")) waiting.removeAttribute("data-waiting");
  if (config.server && !tie.kernelId && document.querySelector("[data-position][data-waiting-cell]")) return turnLive();
  for (const block of document.querySelectorAll("[data-waiting-cell]")) block.removeAttribute("data-waiting-cell");
  setTie("noPython", `The figures cannot move, because Python is not running in this browser: ${reason}. ${STILL_WORKS}`);
}
