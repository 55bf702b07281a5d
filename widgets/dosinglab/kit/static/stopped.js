// @ts-check
// In a notebook, a widget outlives its kernel: after a restart, or when saved state is reopened.

const RUN_AGAIN = "Python is no longer running this. To use it, choose Run → Run All Cells.";

/**
 * Once a widget's kernel is gone, switch its controls off and say what to do.
 * @param {any} model
 * @param {HTMLElement} el
 * @returns {() => void} Ends the watch.
 */
function watchForStop(model, el) {
  const connection = model.widget_manager?.kernel;

  function stop() {
    if (el.hasAttribute("data-stopped")) return;
    el.setAttribute("data-stopped", "");
    for (const control of el.querySelectorAll(".dl-controls, .dl-menu, .dl-pad, button, input, select")) {
      control.toggleAttribute("inert", true);
    }
    const card = el.querySelector(".dl-head, .dl-question, .dl-toolbar");
    card?.before(make("p", { class: "dl-stopped", role: "status" }, RUN_AGAIN));
  }

  /** @type {(sender: unknown, status: string) => void} */
  const stopIfGone = (_, status) => ["restarting", "autorestarting", "dead"].includes(status) && stop();

  // ipywidgets gives this class to a view that it draws from saved state.
  if (el.classList.contains("jupyter-widgets-disconnected")) stop();
  connection?.statusChanged.connect(stopIfGone);
  connection?.disposed.connect(stop);
  return () => {
    connection?.statusChanged.disconnect(stopIfGone);
    connection?.disposed.disconnect(stop);
  };
}
