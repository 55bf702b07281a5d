// A served page's tie to its kernel: the goodbye that ends it, and a notice while it is out of reach.

const tie = { state: "none", kernelId: null };
const STILL_WORKS = "You can read, answer the questions, and move each panel's first slider.";
const NOTICES = {
  full: `The class is full. ${STILL_WORKS} The page turns live by itself when a place is free.`,
  failed: `The panels have not started. ${STILL_WORKS}`,
  edited: "This lesson has just been edited. Your answers and settings are kept.",
  down: "The connection is down. The panels will catch up when it is back.",
  ended: "This page has lost its connection to Python, perhaps after a long pause. Reload it to move the panels again: your answers and settings are kept.",
};

const kernelIsComing = () => ["asking", "live", "down"].includes(tie.state);

function setTie(state) {
  if (state === tie.state || tie.state === "ended") return;
  tie.state = state;
  const notice = document.getElementById("gone");
  notice.firstChild.textContent = NOTICES[state] ?? "";
  notice.hidden = !NOTICES[state];
  notice.querySelector("button").hidden = state === "full";
  dispatchEvent(new Event("dl-kernel"));
}

function startLifeline() {
  const { baseUrl, xsrf } = config.server;
  document.querySelector("#gone button").onclick = () => location.reload();
  // Voilà says goodbye on beforeunload, but only once it has loaded, and phones never send that.
  addEventListener("pagehide", () => {
    if (tie.kernelId) navigator.sendBeacon(`${baseUrl}voila/api/shutdown/${tie.kernelId}`, new URLSearchParams({ _xsrf: xsrf }));
  });
  // A page that comes back from the browser's history has lost its kernel.
  addEventListener("pageshow", (event) => event.persisted && location.reload());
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
    if (tie.state === "ended" || document.hidden) return;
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
