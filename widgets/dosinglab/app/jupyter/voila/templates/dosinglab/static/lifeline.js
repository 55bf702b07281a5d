// The page's tie to its kernel: the goodbye that ends it, and a notice if it has ended first.

{
  const { baseUrl, kernelId, xsrf } = JSON.parse(document.getElementById("jupyter-config-data").textContent);

  // Voilà says goodbye on beforeunload, but only once it has loaded, and phones never send that.
  addEventListener("pagehide", () => {
    navigator.sendBeacon(`${baseUrl}voila/api/shutdown/${kernelId}`, new URLSearchParams({ _xsrf: xsrf }));
  });
  // A page that comes back from the browser's history has lost its kernel.
  addEventListener("pageshow", (event) => event.persisted && location.reload());

  const notice = document.getElementById("gone");
  let ended = false;
  const show = (gone) => (notice.hidden = !(gone || ended));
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

  // A kernel that crashed is restarted under the same name, with none of the page's widgets.
  addEventListener("dl-kernel", ({ detail: kernel }) =>
    kernel.statusChanged.connect((_, status) => {
      if (["autorestarting", "restarting"].includes(status)) show((ended = true));
    }),
  );
}
