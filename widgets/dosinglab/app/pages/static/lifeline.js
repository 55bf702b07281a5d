// A served page's tie to its kernel: the goodbye that ends it, and a notice while it is out of reach.

const tie = { state: "none", kernelId: null };
const STILL_WORKS = "You can still read, and answer the questions.";
const NOTICES = {
  full: `The class is full. ${STILL_WORKS} The page turns live by itself when a place is free.`,
  failed: `The panels have not started. ${STILL_WORKS}`,
  edited: "This lesson has just been edited. Your answers and settings are kept.",
  down: "The connection is down. The panels will catch up when it is back.",
  ended: "This page has lost its connection to Python, perhaps after a long pause. Reload it to move the panels again: your answers and settings are kept.",
  stopped: "JupyterHub has stopped your server, perhaps after a long pause. Reload to start it again: your answers and settings are kept.",
  binderEnded:
    "Binder has ended this session, so reloading will not work. Save your answers as a file, and then start Binder again. " +
    "If the new session does not show your answers, load that file under Contents.",
};
// Once the kernel is gone, only the loss of its server is news.
const ENDINGS = ["ended", "stopped", "binderEnded"];

const kernelIsComing = () => ["asking", "live", "down"].includes(tie.state);

function setTie(state, words = NOTICES[state]) {
  if (state === tie.state || ENDINGS.indexOf(state) < ENDINGS.indexOf(tie.state)) return;
  tie.state = state;
  const notice = document.getElementById("gone");
  notice.firstElementChild.textContent = words ?? "";
  notice.hidden = !words;
  document.getElementById("reload").hidden = ["full", "binderEnded"].includes(state);
  document.getElementById("after-binder")?.toggleAttribute("hidden", state !== "binderEnded");
  dispatchEvent(new Event("dl-kernel"));
}

function startLifeline() {
  const { baseUrl, xsrf } = config.server;
  if (config.server.host) {
    setInterval(askAfterServer, 5000);
    document.addEventListener("visibilitychange", askAfterServer);
  }
  // Voilà says goodbye on beforeunload, but only once it has loaded, and phones never send that.
  addEventListener("pagehide", () => {
    if (tie.kernelId) navigator.sendBeacon(`${baseUrl}voila/api/shutdown/${tie.kernelId}`, new URLSearchParams({ _xsrf: xsrf }));
  });
  // A page that comes back from the browser's history has lost its kernel.
  addEventListener("pageshow", (event) => event.persisted && tie.state !== "browser" && location.reload());
}

/** Find out whether a host has ended the whole server. Binder does, some minutes after the kernel. */
async function askAfterServer() {
  if (document.hidden || !["down", "failed", "edited", "ended"].includes(tie.state)) return;
  const { baseUrl, host } = config.server;
  const reply = await fetch(`${baseUrl}api?no_track_activity=1`, { redirect: "manual" }).catch(() => null);
  // In the place of a server that is gone, mybinder.org answers 424 and a hub sends us to itself.
  if (reply?.status === 424 || reply?.type === "opaqueredirect") setTie(host.isBinder ? "binderEnded" : "stopped");
}

/** Keep an eye on the kernel. `widget` is the id of any one of its widgets. */
function watchKernel(manager, widget) {
  const { baseUrl, xsrf } = config.server;
  const { kernel } = manager;
  let [answering, reading] = [true, false];
  // Voilà disposes of the connection as soon as the reader turns to another page.
  const connectionStatus = () => (kernel.isDisposed ? "none" : kernel.connectionStatus);
  const show = () => setTie(!answering || connectionStatus() === "disconnected" ? "down" : "live");

  async function ask() {
    if (ENDINGS.includes(tie.state) || document.hidden) return;
    const wasDown = !answering;
    try {
      // Asking must not count as use, or Binder and JupyterHub would never cull an idle server.
      const reply = await fetch(`${baseUrl}api/kernels/${tie.kernelId}?no_track_activity=1`, {
        headers: { "X-XSRFToken": xsrf },
        signal: AbortSignal.timeout(15_000),
      });
      if (reply.status === 404) setTie("ended");
      answering = reply.ok;
    } catch {
      answering = false;
    }
    // Left alone, Jupyter waits up to half a minute between tries, and gives up after seven.
    const status = connectionStatus();
    if (answering && (status === "disconnected" || (status === "connecting" && wasDown))) kernel.reconnect().catch(show);
    if (reading && status === "connected") countAsUse();
    show();
  }
  setInterval(ask, 5000);
  document.addEventListener("visibilitychange", ask);

  // Reading is use too, but a server that culls idle kernels sees only messages to widgets.
  for (const type of ["wheel", "keydown", "pointerdown", "pointermove"]) {
    addEventListener(type, () => (reading = true), { capture: true, passive: true });
  }
  async function countAsUse() {
    reading = false;
    if (widget) (await manager.get_model(widget)).comm?.send({ method: "update", state: {} });
  }

  kernel.connectionStatusChanged.connect((_, status) => status === "connecting" && ask());
  // A kernel that crashed is restarted under the same name, with none of the page's widgets.
  kernel.statusChanged.connect((_, status) => ["autorestarting", "restarting"].includes(status) && setTie("ended"));
  show();
}
