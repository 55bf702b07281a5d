// Run All selects a notebook's last cell and scrolls to it. Go back to the first; see notebook.py.

// JupyterLab runs this with `element` set to the output, and only then puts that on the page.
setTimeout(() => {
  const notebook = element.closest(".jp-Notebook");
  const cells = [...(notebook?.querySelectorAll(".jp-Cell") ?? [])];
  if (cells.at(-1)?.classList.contains("jp-mod-active")) {
    cells[0].focus({ preventScroll: true });
    notebook.querySelector(".jp-WindowedPanel-outer").scrollTop = 0;
  }
});
