// Puts a live widget in the place of its still twin, and loses nothing on the way.

const LONGEST_WAIT_FOR_VIEWS = 15_000;
const pause = (milliseconds) => new Promise((resume) => setTimeout(resume, milliseconds));
const viewsIn = (node) => [node, ...node.querySelectorAll("*")].filter((each) => each.matches("[data-widget]"));

let pressedOn = null;
addEventListener("pointerdown", ({ target }) => (pressedOn = target), true);
for (const type of ["pointerup", "pointercancel"]) addEventListener(type, () => setTimeout(() => (pressedOn = null), 50), true);

/** Tell whether the learner is in the middle of something that a swap would cut short. */
function isInUse(node) {
  const onProjector = node.contains(document.fullscreenElement) && !document.fullscreenElement.hasAttribute("data-stale");
  return node.contains(pressedOn) || onProjector || Boolean(node.querySelector(".dl-slider [data-playing]"));
}

/** Replay the `still` part's log to the widget that is drawn, unseen, in `fresh`. Then show that. */
async function handOver(still, fresh) {
  const oldViews = viewsIn(still.node);
  const began = Date.now();
  while (viewsIn(fresh).length < oldViews.length && Date.now() - began < LONGEST_WAIT_FOR_VIEWS) await pause(20);
  const views = viewsIn(fresh);
  const isBusy = () => [...views, ...oldViews].some((view) => !view.kernel.idle);
  while (still.log.length || isBusy() || isInUse(still.node)) {
    // One at a time, since each may build on the last.
    if (still.log.length && !isBusy()) {
      const { el, message, buffers } = still.log.shift();
      views[oldViews.indexOf(el)]?.kernel.send(message, buffers);
    }
    await pause(30);
  }
  const carry = carriedState(still.node);
  fresh.classList.remove("unseen");
  still.node.remove();
  carry(fresh);
  if (!still.key) return;
  const save = () => rememberPanel(still.key, views[0].model.get("changes"));
  fresh.addEventListener("dl-answered", save);
  save();
}

/** Return a function that gives a twin what only the browser knows: focus, typing, folds and the dish's clock. */
function carriedState(node) {
  const handles = (root) => [...root.querySelectorAll("button, input, select, summary, [role=slider], .dl-feedback")].filter((each) => !each.closest(".still-note"));
  const active = document.activeElement;
  const focused = handles(node).indexOf(active);
  const typing = focused >= 0 && active.type === "text" && [active.value, active.selectionStart, active.selectionEnd];
  const folds = [...node.querySelectorAll("details")].map((fold) => fold.open);
  const clocks = [...node.querySelectorAll(".dl-dish")].map((dish) => dish.clock());
  return (twin) => {
    twin.querySelectorAll("details").forEach((fold, index) => (fold.open = folds[index]));
    twin.querySelectorAll(".dl-dish").forEach((dish, index) => clocks[index] && dish.setClock?.(clocks[index]));
    const handle = handles(twin)[focused];
    handle?.focus({ preventScroll: true });
    if (!typing || handle?.type !== "text") return;
    if (handle.value !== typing[0]) {
      handle.value = typing[0];
      handle.dispatchEvent(new Event("input"));
    }
    handle.setSelectionRange(typing[1], typing[2]);
  };
}
