// Pointing at a plot reads off its curves, from what is drawn. caption.py gives the axes.

function showReadouts(panel) {
  const over = make("div", { class: "dl-over dl-pointed", "aria-hidden": "true" });

  function point(event) {
    const plot = event.target.closest(".dl-plot");
    const facts = plot?.querySelector("[data-facts]");
    const frame = (plot?.querySelector(".plotarea_background") ?? plot?.querySelector(".dl-frame"))?.getBoundingClientRect();
    const drawing = event.buttons && (event.pointerType !== "touch" || plot?.querySelector(".dl-pad"));
    if (!facts || !frame || drawing) return over.remove();
    const [x, y] = [event.clientX - frame.left, event.clientY - frame.top];
    if (x < -3 || x > frame.width + 3 || y < 0 || y > frame.height) return over.remove();
    // The ends are often what matters, and are hard to hit.
    const snapped = x < 2 ? 0 : x > frame.width - 2 ? frame.width : x;
    over.replaceChildren(...readout(plot, JSON.parse(facts.dataset.facts), frame, snapped, y));
    plot.append(over);
  }
  panel.addEventListener("pointermove", point);
  panel.addEventListener("pointerdown", point);
  panel.addEventListener("pointercancel", () => over.remove());
  panel.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || over.remove());
  // The curves may be about to move.
  panel.addEventListener("keydown", () => over.remove());
}

function readout(plot, facts, frame, x, y) {
  // bqplot and svg.py both give each mark a group of its own, in order.
  const marks = (plot.querySelector("g.curve")?.parentElement.parentElement ?? plot.querySelector(".dl-marks"))?.children ?? [];
  const height = (at) => axisValue(facts.y, 1 - at / frame.height);
  const short = (label) => label.split(/,| \(/)[0];
  const cells = [make("span", {}, short(facts.x.label)), make("span", {}, axisValue(facts.x, x / frame.width))];
  const dots = [];
  // On a map, the place itself is what is read.
  for (const { index, label, role } of plot.querySelector(".dl-ramp") ? [] : facts.curves) {
    const at = heightOfCurve(marks[index]?.querySelector("path.line, svg > path"), x, frame);
    if (at === null || at < -1 || at > frame.height + 1) continue;
    cells.push(make("span", { "data-role": role }, ...rich(label || short(facts.y.label))), make("span", {}, height(at)));
    dots.push(make("b", { "data-role": role, style: `left:${x}px;top:${at}px` }));
  }
  if (!dots.length) cells.push(make("span", {}, plot.querySelector(".dl-ramp") ? short(facts.y.label) : "Height of the pointer"), make("span", {}, height(y)));
  const side = x < frame.width / 2 ? `left:${x + 10}px` : `right:${frame.width - x + 10}px`;
  const box = make("div", { style: `${side};${y < frame.height / 2 ? "bottom" : "top"}:4px` }, ...cells);
  return [make("i", { style: `left:${x}px` }), ...dots, box];
}

/** Return the height at which a path crosses `x`, or null unless it does so at just one. */
function heightOfCurve(path, x, frame) {
  // Our own SVG is stretched to fit the frame.
  const { width, height } = path?.parentElement.viewBox?.baseVal ?? frame;
  const onScreen = ([across, down]) => [(across * frame.width) / width, (down * frame.height) / height];
  const heights = [];
  for (const piece of (path?.getAttribute("d") ?? "").split("M")) {
    const points = piece.split("L").map((point) => onScreen(point.split(",").map(parseFloat)));
    points.slice(1).forEach(([x1, y1], i) => {
      const [x0, y0] = points[i];
      const along = (x - x0) / (x1 - x0);
      const slack = 0.01 / Math.abs(x1 - x0);
      if (x1 !== x0 && along >= -slack && along <= 1 + slack) heights.push(y0 + along * (y1 - y0));
    });
  }
  return heights.length && Math.max(...heights) - Math.min(...heights) < 1 ? heights[0] : null;
}

function axisValue({ ends: [low, high], scale }, share) {
  const place = low + share * (high - low);
  if (scale === "log" || scale === "ln") return compact(rounded(10 ** place, 3));
  // Three digits, or more on an axis that magnifies; and none that a pixel cannot show.
  const decimals = 3 - Math.floor(Math.log10(high - low));
  const value = Math.round(place * 10 ** decimals) / 10 ** decimals;
  const digits = high - low < Math.abs(place) / 5 ? 4 : 3;
  return scale === "percent" ? `${compact(rounded(100 * value, digits))}%` : compact(rounded(value, digits));
}
