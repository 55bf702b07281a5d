// Bars drawn over a plot. They move at once, and the kernel follows as fast as it can.

const HELP = "Arrows up and down set the dose; left and right choose a block; with Shift they copy the dose along.";

function render({ model, el, kernel }) {
  const blocks = model.get("doses").length;
  const bars = Array.from({ length: blocks }, (_, index) =>
    make(
      "div",
      { role: "slider", tabindex: index ? -1 : 0, "aria-orientation": "vertical", "aria-valuemin": 0 },
      make("i"),
    ),
  );
  const readout = make("span", { class: "dl-readout", "aria-hidden": "true" });
  const pad = make("div", { class: "dl-pad", role: "group", "aria-label": `Your schedule. ${HELP}` }, ...bars);
  el.append(pad, readout);

  const clamp = (value, high) => Math.min(high, Math.max(0, value));
  let current = 0;

  function show() {
    const { high, horizon, shown, time_unit: unit } = model.get("spec");
    el.toggleAttribute("data-hidden", !shown);
    const edge = (index) => rounded((horizon * index) / blocks, 4);
    model.get("doses").forEach((dose, index) => {
      const bar = bars[index];
      const when = `${unit}s ${edge(index)} to ${edge(index + 1)}`;
      bar.firstChild.style.height = `${(100 * dose) / high}%`;
      bar.tabIndex = index === current ? 0 : -1;
      bar.setAttribute("aria-label", `Dose, ${when}`);
      bar.setAttribute("aria-valuemax", high);
      bar.setAttribute("aria-valuenow", dose);
      if (index === current) readout.textContent = `${when}: dose ${dose}`;
    });
  }

  /** Set the blocks along a line, so that a fast stroke leaves no gaps. */
  function paint([fromBlock, fromDose], [toBlock, toDose]) {
    const { high, step } = model.get("spec");
    const doses = [...model.get("doses")];
    for (let block = Math.min(fromBlock, toBlock); block <= Math.max(fromBlock, toBlock); block++) {
      const along = fromBlock === toBlock ? 1 : (block - fromBlock) / (toBlock - fromBlock);
      const dose = fromDose + along * (toDose - fromDose);
      doses[block] = clamp(rounded(Math.round(dose / step) * step, 12), high);
    }
    kernel.set({ doses });
    select(toBlock);
  }

  function select(block) {
    current = block;
    show();
    bars[block].focus({ preventScroll: true });
  }

  const pointed = ([across, up]) => [clamp(Math.floor(blocks * across), blocks - 1), up * model.get("spec").high];
  let last;
  function stroke(place) {
    const here = pointed(place);
    paint(last, here);
    last = here;
  }
  function begin(place) {
    last = pointed(place);
    stroke(place);
  }
  onDrag(pad, begin, stroke);

  pad.onkeydown = (event) => {
    const { high, step } = model.get("spec");
    const block = bars.indexOf(event.target);
    const dose = model.get("doses")[block];
    const sideways = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const change = { ArrowUp: step, ArrowDown: -step, PageUp: 10 * step, PageDown: -10 * step, Home: -high, End: high }[event.key];
    if (sideways) {
      const next = clamp(block + sideways, blocks - 1);
      if (event.shiftKey) paint([next, dose], [next, dose]);
      else select(next);
    } else if (change) paint([block, dose], [block, dose + change]);
    else return;
    event.preventDefault();
  };

  follow(model, ["doses", "spec"], show);
}
