// Sets the page going. This runs before the lesson is read, so that its theme and stages never flash.

/** Tell whether the address carries a scenario, which only Python can read. */
function hasOwnAddress() {
  return [...new URLSearchParams(location.search).keys()].some((name) => name !== "token");
}

function showWidgets() {
  for (const script of document.querySelectorAll(".output > script[type='application/json']")) {
    const description = JSON.parse(script.textContent);
    const block = script.parentElement;
    block.still = stillPart(description);
    script.replaceWith(block.still.node);
  }
  // A lesson may have been edited since its questions were counted.
  if (recall().total) remember(countProgress);
}

/** A formula or table too wide for the screen scrolls, and the keyboard must be able to do that. */
function watchScrollers() {
  const scrollers = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
      else target.removeAttribute("tabindex");
    }
  });
  const watch = () => document.querySelectorAll(".prose :is(.displayed, table, pre)").forEach((wide) => scrollers.observe(wide));
  document.fonts.ready.then(watch);
}

/** A browser's own triple click stops at the first formula. */
function selectParagraph({ detail, target }) {
  const paragraph = detail === 3 && target.closest(".prose :is(p, li)");
  if (paragraph) getSelection().selectAllChildren(paragraph);
}

addEventListener("click", selectParagraph);
installKit("");
startTheme();
startSwitch();
adoptEarlierSessions();
// The sandbox keeps its state in its address, which a link from another page lacks.
if (!hasOwnAddress() && recall().address.startsWith("?")) history.replaceState(null, "", recall().address + location.hash);
addEventListener("dl-address", () => remember((record) => (record.address = location.search)));

document.getElementById("reload").onclick = () => location.reload();
const pageIsShown = new Promise((resolve) => addEventListener("DOMContentLoaded", () => setTimeout(resolve)));
if (config.python && !config.server) startPython();

addEventListener("DOMContentLoaded", () => {
  startContents();
  startStorageWarnings();
  startStages();
  startSymbols();
  startPrinting();
  rememberFolds();
  if (config.server && document.querySelector("[data-cell]")) {
    startLifeline();
    turnLive();
  }
  showWidgets();
  document.querySelectorAll(".dl-exercise").forEach(startExercise);
  followHash();
  watchScrollers();
  if (!config.server) document.querySelectorAll(".output").forEach(explainObstacle);
});
