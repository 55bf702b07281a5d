// Typesets the prose and renders the outputs, one at a time and nearest the reader first.
// Voilà would do them all at once, and show nothing until the last was done.

(async () => {
  const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));
  while (!window.jupyterapp) await pause(15);
  await window.jupyterapp.started;
  const manager = await window.jupyterapp.widgetManagerPromise.promise;
  const { rendermime } = manager;
  dispatchEvent(new CustomEvent("dl-widgets", { detail: manager }));

  async function renderOutput(block) {
    const output = JSON.parse(block.querySelector("script").textContent);
    const type = rendermime.preferredMimeType(output.data, "any");
    if (!type) return;
    const renderer = rendermime.createRenderer(type);
    renderer.constructor.attach(renderer, block);
    await renderer.renderModel(rendermime.createModel({ ...output, trusted: true }));
    // A panel's figures arrive after its frame. Give them the browser, for a second at most.
    const drawing = () => block.querySelector(".dl-panel") && !block.querySelector(".bqplot path.line[d], table, svg[role]");
    for (let tries = 0; tries < 100 && drawing(); tries++) await pause(10);
  }

  async function typeset(block) {
    await rendermime.latexTypesetter.typeset(block);
    // The kit's copy.js puts each formula's source on the clipboard.
    const { math: formulas } = await rendermime.latexTypesetter.mathDocument();
    for (const { typesetRoot, math } of formulas) {
      if (typesetRoot.matches("mjx-container")) typesetRoot.dataset.tex = math;
    }
  }

  function distance(block) {
    const { top, bottom } = block.getBoundingClientRect();
    return Math.max(top - innerHeight, -bottom, 0);
  }

  // A formula or table too wide for the screen scrolls, and the keyboard must be able to do that.
  const scrollers = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
      else target.removeAttribute("tabindex");
    }
  });

  const waiting = new Set(document.querySelectorAll("[data-waiting-cell]"));
  while (waiting.size) {
    const block = [...waiting].reduce((best, next) => (distance(next) < distance(best) ? next : best));
    waiting.delete(block);
    try {
      if (block.matches(".output")) await renderOutput(block);
      else if (block.textContent.includes("$")) await typeset(block);
    } catch (error) {
      reportError(error);
    }
    if (block.matches(".prose")) {
      for (const wide of block.querySelectorAll("mjx-container[display], table, pre")) scrollers.observe(wide);
    }
    block.removeAttribute("data-waiting-cell");
    await pause(0);
  }
})();
