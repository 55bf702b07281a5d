// @ts-check
// The page's end of a worker that runs Python; see worker.js. The panels share one, and an exercise has its own.

// More would share the line, and all arrive together at the end of a bar that stood still.
const PIECES_AT_ONCE = 4;
const PACKAGES = ["numpy", "dosinglab"];

class PythonWorker {
  /** @type {Map<number, (result: any) => void>} */
  #requests = new Map();
  #requestCount = 0;
  /** @type {Worker | undefined} */
  #worker;

  /**
   * Load Python and start it, while the rest is still loading.
   * @param {(news: string) => void} onNews
   * @param {(reason: string) => void} onBreakdown
   * @param {(share: number) => void} onProgress
   */
  async start(onNews, onBreakdown, onProgress) {
    if (!window.WebAssembly) throw new Error("this browser has no WebAssembly, or has it switched off");
    // A page on a disk may start a module worker from no other kind of address.
    // @ts-expect-error assets.py defines WORKER_SOURCE.
    this.#worker = new Worker(`data:text/javascript,${encodeURIComponent(WORKER_SOURCE)}`, { type: "module" });
    this.#worker.onerror = ({ message }) => onBreakdown(message ?? "the browser or the web host does not allow its worker");
    this.#worker.onmessage = ({ data }) => {
      if (data.fatal) return onBreakdown(data.fatal);
      if (data.news) return onNews(data.news);
      this.#requests.get(data.id)?.(data.result);
      this.#requests.delete(data.id);
    };
    onProgress(0);
    this.ask("start", { query: location.search.slice(1) });
    this.ask("install", { names: PACKAGES });
    const isOpen = this.ask("open", { modules: config.python.modules });
    await this.loadPacks(["loader", "python", "library", ...PACKAGES], onProgress);
    await isOpen;
  }

  /** End the worker at once. Its requests get no answer. */
  stop() {
    this.#worker?.terminate();
  }

  /**
   * Ask the worker for one of its ACTIONS, and return the result.
   * @param {string} action
   * @param {object} details
   * @returns {Promise<any>}
   */
  async ask(action, details) {
    const id = ++this.#requestCount;
    const result = await new Promise((resolve) => {
      this.#requests.set(id, resolve);
      this.#worker?.postMessage({ id, action, ...details });
    });
    return result && JSON.parse(result);
  }

  /**
   * Load the pieces of some packs, and hand them to the worker in their order.
   * @param {string[]} packs
   * @param {(share: number) => void} onProgress
   */
  async loadPacks(packs, onProgress = () => {}) {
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
      this.#worker?.postMessage({ pack, piece: await loads[at], isLast: pieces[at + 1]?.pack !== pack });
      onProgress((at + 1) / pieces.length);
    }
  }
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
