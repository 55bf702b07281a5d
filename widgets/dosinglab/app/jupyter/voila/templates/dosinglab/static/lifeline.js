// The page's tie to its kernel: the goodbye that ends it, and a notice while it is out of reach.

{
  const { baseUrl, kernelId, xsrf } = JSON.parse(document.getElementById("jupyter-config-data").textContent);

  // Voilà says goodbye on beforeunload, but only once it has loaded, and phones never send that.
  addEventListener("pagehide", () => {
    navigator.sendBeacon(`${baseUrl}voila/api/shutdown/${kernelId}`, new URLSearchParams({ _xsrf: xsrf }));
  });
  // A page that comes back from the browser's history has lost its kernel.
  addEventListener("pageshow", (event) => event.persisted && location.reload());

  // Voilà starts on "load", from a script that it fetches itself and that can come too late for it.
  const listen = window.addEventListener;
  window.addEventListener = function (type, listener, ...rest) {
    if (type === "load" && document.readyState === "complete") setTimeout(listener, 0, new Event(type));
    else listen.call(this, type, listener, ...rest);
  };

  const notice = document.getElementById("gone");
  notice.querySelector("button").onclick = () => location.reload();
  let [manager, kernel] = [null, null];
  let [answering, stalled, ended, reading] = [true, false, false, false];

  // Voilà disposes of the connection as soon as the reader turns to another page.
  const connectionStatus = () => (kernel && !kernel.isDisposed ? kernel.connectionStatus : "none");

  function trouble() {
    if (ended) return "This page has lost its connection to Python, perhaps after a long pause. The panels will not respond.";
    if (stalled) return "The panels have not started.";
    if (!answering || connectionStatus() === "disconnected") return "The connection is down. The panels will catch up when it is back.";
    return "";
  }

  function show() {
    if (notice.firstChild.textContent !== trouble()) notice.firstChild.textContent = trouble();
    notice.hidden = !trouble();
  }

  async function ask() {
    if (ended || document.hidden) return;
    const wasDown = !answering;
    try {
      // Asking must not count as use, or Binder and JupyterHub would never cull an idle server.
      const reply = await fetch(`${baseUrl}api/kernels/${kernelId}?no_track_activity=1`, {
        headers: { "X-XSRFToken": xsrf },
        signal: AbortSignal.timeout(15_000),
      });
      ended ||= reply.status === 404;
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
    const outputs = [...document.querySelectorAll(".output > script")].map((each) => JSON.parse(each.textContent));
    const view = outputs.map(({ data }) => data["application/vnd.jupyter.widget-view+json"]).find(Boolean);
    if (view) (await manager.get_model(view.model_id)).comm?.send({ method: "update", state: {} });
  }

  function checkStart() {
    stalled = !kernel;
    show();
  }
  addEventListener("load", () => setTimeout(checkStart, 30_000));
  addEventListener("dl-widgets", (event) => {
    [manager, kernel, stalled] = [event.detail, event.detail.kernel, false];
    show();
    kernel.connectionStatusChanged.connect((_, status) => status === "connecting" && ask());
    // A kernel that crashed is restarted under the same name, with none of the page's widgets.
    kernel.statusChanged.connect((_, status) => {
      ended ||= ["autorestarting", "restarting"].includes(status);
      show();
    });
  });
}
