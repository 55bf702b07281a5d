// @ts-check
// Python in a worker. It is a module, which worker_client.js starts from its text; see kit/browser/session.py.
//
// The page sends each piece of a pack as {pack, piece, isLast}, and requests as {id, action, ...}.
// A request is answered by {id, result}. A widget's changes, or an exercise's output, go as {news}, and a breakdown as {fatal}.

/** @typedef {Map<string, Uint8Array<ArrayBuffer>>} Files */

const SITE_PACKAGES = "/lib/python3.14/site-packages";
const LESSON_FOLDER = "/home/pyodide";
// Pyodide fetches its files from here, and gets them from these packs.
const NOWHERE = "https://pack.invalid/";
/** @type {Record<string, string>} */
const PACK_OF = { "pyodide.asm.wasm": "python", "python_stdlib.zip": "library" };

/** @type {Record<string, {input: WritableStreamDefaultWriter, files: Promise<Files>}>} */
const packs = {};
/** @type {any} */
let pyodide;
/** @type {any} */
let session;

/** @param {unknown} error */
function breakDown(error) {
  postMessage({ fatal: String(error).trim().split("\n").at(-1) });
}

/** @param {string} text */
function bytesOfBase64(text) {
  // @ts-expect-error Browsers have had this since 2025.
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(text);
  const letters = atob(text);
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
  return bytes;
}

/**
 * Return a pack, whose pieces may still be on their way. Each is decompressed as it arrives.
 * @param {string} name
 */
function packNamed(name) {
  if (!packs[name]) {
    const { readable, writable } = new DecompressionStream("gzip");
    // The page ends this worker at a breakdown, so nothing that waits for the files need hear of it.
    const files = new Promise((resolve) => {
      filesIn(readable).then(resolve, () => breakDown(`one of its files ${name}-….js is damaged`));
    });
    packs[name] = { input: writable.getWriter(), files };
  }
  return packs[name];
}

/**
 * Return the files of a decompressed pack; see runtime/packs.py.
 * @param {ReadableStream} stream
 * @returns {Promise<Files>}
 */
async function filesIn(stream) {
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  let start = bytes.indexOf("\n".charCodeAt(0)) + 1;
  const sizes = JSON.parse(new TextDecoder().decode(bytes.subarray(0, start)));
  const files = new Map();
  for (const [name, size] of Object.entries(sizes)) {
    files.set(name, bytes.subarray(start, start + size));
    start += size;
  }
  return files;
}

/**
 * @param {string} folder
 * @param {Iterable<[string, Uint8Array | string]>} files
 */
function writeFiles(folder, files) {
  let lastParent = "";
  for (const [name, content] of files) {
    const path = `${folder}/${name}`;
    const parent = path.slice(0, path.lastIndexOf("/"));
    // This is slow for a folder that exists, and the files come in order.
    if (parent !== lastParent) pyodide.FS.mkdirTree(parent);
    lastParent = parent;
    pyodide.FS.writeFile(path, content, { canOwn: true });
  }
}

const ACTIONS = {
  /** @param {{query: string}} request */
  async start({ query }) {
    const files = await packNamed("loader").files;
    /** @param {string} name */
    const text = (name) => new TextDecoder().decode(files.get(name));
    // A page on a disk may import from no other kind of address.
    /** @param {string} name */
    const load = (name) => import(`data:text/javascript,${encodeURIComponent(text(name))}`);
    globalThis.fetch = async (address) => {
      const name = String(address).replace(NOWHERE, "");
      if (!PACK_OF[name]) throw new TypeError("Python in this page makes no requests");
      const content = (await packNamed(PACK_OF[name]).files).get(name);
      return new Response(content, { headers: { "Content-Type": "application/wasm" } });
    };
    // If this fails, Pyodide only logs it, and waits for ever.
    const instantiate = WebAssembly.instantiateStreaming;
    WebAssembly.instantiateStreaming = (source, imports) => {
      const instance = instantiate(source, imports);
      instance.catch(breakDown);
      return instance;
    };
    const [{ loadPyodide }, core] = await Promise.all([load("pyodide.mjs"), load("pyodide.asm.mjs")]);
    pyodide = await loadPyodide({
      indexURL: NOWHERE,
      createPyodideModule: core.default,
      lockFileContents: text("pyodide-lock.json"),
      env: { QUERY_STRING: query, DOSINGLAB_CACHE: LESSON_FOLDER },
    });
    for (const name of Object.values(PACK_OF)) delete packs[name];
  },

  /** @param {{names: string[]}} request */
  async install({ names }) {
    for (const name of names) writeFiles(SITE_PACKAGES, await packNamed(name).files);
    pyodide.pyimport("importlib").invalidate_caches();
  },

  /** @param {{modules: Record<string, string>}} request */
  open({ modules }) {
    writeFiles(LESSON_FOLDER, Object.entries(modules));
    const { Session } = pyodide.pyimport("dosinglab.kit.browser.session");
    session = Session((/** @type {string} */ news) => postMessage({ news }));
  },

  /** @param {{source: string}} request */
  run: ({ source }) => session.run(source),

  /** @param {{code: string, check: string}} request */
  attempt({ code, check }) {
    const { attempt } = pyodide.pyimport("dosinglab.kit.browser.attempt");
    return attempt(session.names, code, check, (/** @type {string} */ news) => postMessage({ news }));
  },

  /** @param {{to: number, message: string, file?: ArrayBuffer}} request */
  receive({ to, message, file }) {
    if (!file) return session.receive(to, message);
    const content = pyodide.toPy(new Uint8Array(file));
    const result = session.receive(to, message, content);
    content.destroy();
    return result;
  },
};

// Requests are dealt with in their order, also those that must wait for a pack.
let lastRequest = Promise.resolve();

addEventListener("message", ({ data }) => {
  if (data.pack) {
    const { input } = packNamed(data.pack);
    // A failure here fails the pack's files too, and is reported there.
    input.write(bytesOfBase64(data.piece)).catch(() => {});
    if (data.isLast) input.close().catch(() => {});
    return;
  }
  const action = ACTIONS[/** @type {keyof typeof ACTIONS} */ (data.action)];
  lastRequest = lastRequest.then(async () => postMessage({ id: data.id, result: await action(data) }));
  lastRequest.catch(breakDown);
});
