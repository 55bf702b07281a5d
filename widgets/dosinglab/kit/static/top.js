// Run All selects a notebook's last cell and scrolls to it. Go back to the first; see notebook.py.

// JupyterLab runs this with `element` set to the output, and only then puts that on the page.
setTimeout(function goBack() {
  const notebook = element.closest(".jp-Notebook");
  const cells = [...(notebook?.querySelectorAll(".jp-Cell") ?? [])];
  // JupyterLab adds a long notebook's cells one by one, and scrolls to the selected one when it is there.
  if (notebook && !notebook.querySelector(".jp-Cell.jp-mod-active")) return setTimeout(goBack, 50);
  if (!cells.at(-1)?.classList.contains("jp-mod-active")) return;
  const scroller = notebook.querySelector(".jp-WindowedPanel-outer");
  const toTop = () => (scroller.scrollTop = 0);
  cells[0].focus({ preventScroll: true });
  toTop();
  // Its scroll may still be pending, and it repeats that while outputs change size.
  const release = () => scroller.removeEventListener("scroll", toTop);
  scroller.addEventListener("scroll", toTop);
  setTimeout(release, 5000);
  for (const type of ["wheel", "keydown", "pointerdown"]) addEventListener(type, release, { capture: true, once: true });
});
