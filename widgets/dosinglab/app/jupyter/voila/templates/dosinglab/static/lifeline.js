// The page's tie to its kernel: the goodbye that ends it, and a notice if it has ended first.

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
  let [started, stalled, ended] = [false, false, false];
  const show = (gone) => (notice.hidden = !(gone || stalled || ended));
  notice.querySelector("button").onclick = () => location.reload();

  async function ask() {
    if (ended || document.hidden) return;
    try {
      // Asking must not count as use, or Binder and JupyterHub would never cull an idle server.
      const reply = await fetch(`${baseUrl}api/kernels/${kernelId}?no_track_activity=1`, { headers: { "X-XSRFToken": xsrf } });
      ended = reply.status === 404;
      show(!reply.ok);
    } catch {
      show(true);
    }
  }
  setInterval(ask, 5000);
  document.addEventListener("visibilitychange", ask);

  addEventListener("load", () => setTimeout(() => show((stalled = !started)), 30_000));
  addEventListener("dl-kernel", ({ detail: kernel }) => {
    [started, stalled] = [true, false];
    // A kernel that crashed is restarted under the same name, with none of the page's widgets.
    kernel.statusChanged.connect((_, status) => {
      if (["autorestarting", "restarting"].includes(status)) show((ended = true));
    });
  });
}
