// Links to a panel on the same page: #Panel shows it, and #Panel?dose=3 sets it too; see links.py.

function parsedLink(hash) {
  const [, name, query] = hash.match(/^#(\w+)(?:\?(.*))?$/) ?? [];
  return { name, query };
}

/** Return a panel's controls. JupyterLab may have several lessons open, so look `near` something. */
function controlsNamed(name, near) {
  return (near.closest(".jp-Notebook") ?? document).querySelector(`[data-panel="${name}"]`);
}

function setPanel(controls, query) {
  if (query !== undefined) controls?.dispatchEvent(new CustomEvent("dl-link", { detail: query }));
}

function followPanelLink(event) {
  const link = event.target.closest?.("a[href^='#']");
  if (!link || event.ctrlKey || event.metaKey) return;
  const { name, query } = parsedLink(link.getAttribute("href"));
  const controls = controlsNamed(name, link);
  if (!controls) return;
  event.preventDefault();
  event.stopPropagation();
  const panel = controls.closest(".dl-panel");
  panel.dispatchEvent(new Event("dl-open", { bubbles: true }));
  // A step of a task builds on the one before.
  setPanel(controls, query && link.closest(".dl-task, [data-trying]") ? `keep&${query}` : query);
  const before = link.getBoundingClientRect().top;
  // Where the plots are stacked, the sentence stands above them and says what has changed.
  bringIntoSight(panel, panel.querySelector(".dl-sentence"));
  offerReturn(link, before, panel);
}

/** If showing the panel took the link's paragraph off the screen, offer the way back to where it was. */
function offerReturn(link, before, panel) {
  document.querySelector(".dl-return")?.remove();
  const text = link.closest("p, li, td") ?? link;
  const { left, top, bottom } = text.getBoundingClientRect();
  if ([top + 4, bottom - 4].every((y) => text.contains(document.elementFromPoint(left + 4, y)))) return;
  function goBack() {
    link.scrollIntoView({ block: "center" });
    link.focus({ preventScroll: true });
  }
  const button = make("button", { type: "button", class: "dl-return", onclick: goBack }, `Back to the text ${top > before ? "↓" : "↑"}`);
  // It goes when the reader is back, by whatever way, or has left the panel.
  const near = new IntersectionObserver(([seen]) => seen.intersectionRatio > 0.99 && done(), { threshold: 0.995, rootMargin: "-50px 0px 0px" });
  const far = new IntersectionObserver(([seen]) => seen.isIntersecting || done(), { rootMargin: "50% 0px" });
  function done() {
    for (const each of [near, far]) each.disconnect();
    button.remove();
  }
  near.observe(text);
  far.observe(panel);
  (link.closest(".jp-NotebookPanel") ?? document.body).append(button);
}
