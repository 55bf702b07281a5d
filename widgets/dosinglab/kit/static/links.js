// Links to a panel on the same page: #Panel shows it, and #Panel?dose=3 sets it too; see links.py.

function parsedLink(hash) {
  const [, name, query] = hash.match(/^#(\w+)(?:\?(.*))?$/) ?? [];
  return { name, query };
}

function setPanel(controls, query) {
  if (query !== undefined) controls.dispatchEvent(new CustomEvent("dl-link", { detail: query }));
}

function followPanelLink(event) {
  const link = event.target.closest?.("a[href^='#']");
  if (!link || event.ctrlKey || event.metaKey) return;
  const { name, query } = parsedLink(link.getAttribute("href"));
  // JupyterLab may have several lessons open.
  const controls = (link.closest(".jp-Notebook") ?? document).querySelector(`[data-panel="${name}"]`);
  if (!controls) return;
  event.preventDefault();
  event.stopPropagation();
  const panel = controls.closest(".dl-panel");
  panel.dispatchEvent(new Event("dl-open", { bubbles: true }));
  setPanel(controls, query);
  const before = link.getBoundingClientRect().top;
  bringIntoSight(panel, panel.querySelector(".dl-plot"));
  offerReturn(link, before);
}

/** If showing the panel took the link off the screen, offer the way back to where it was. */
function offerReturn(link, before) {
  document.querySelector(".dl-return")?.remove();
  const { left, top, height } = link.getClientRects()[0];
  if (link.contains(document.elementFromPoint(left + 2, top + height / 2))) return;
  function goBack() {
    link.scrollIntoView({ block: "center" });
    link.focus({ preventScroll: true });
  }
  const button = make("button", { type: "button", class: "dl-return", onclick: goBack }, `Back to the text ${top > before ? "↓" : "↑"}`);
  // It goes when the reader is back, by whatever way, or is far from both.
  const near = new IntersectionObserver(([seen]) => seen.intersectionRatio > 0.9 && done(), { threshold: 1 });
  const far = new IntersectionObserver(([seen]) => seen.isIntersecting || done(), { rootMargin: "250% 0px" });
  function done() {
    for (const each of [near, far]) each.disconnect();
    button.remove();
  }
  for (const each of [near, far]) each.observe(link);
  (link.closest(".jp-NotebookPanel") ?? document.body).append(button);
}

/** Take the settings in the page's address, as a link from another lesson gives them. */
function followAddress(controls) {
  function follow() {
    const { name, query } = parsedLink(location.hash);
    if (name === controls.dataset.panel) setPanel(controls, query);
  }
  addEventListener("hashchange", follow);
  follow();
}
