// A plot as a PNG, with its heading and legend. bqplot's own export has neither, nor our colours.

const PAINT = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-dasharray", "stroke-linecap",
  "stroke-opacity", "opacity", "font", "text-anchor", "visibility", "display", "translate"];

/** Draw an SVG as it looks on the page, where its colours come from style sheets. */
async function drawSvg(context, svg, origin) {
  const copy = svg.cloneNode(true);
  const copies = [copy, ...copy.querySelectorAll("*")];
  [svg, ...svg.querySelectorAll("*")].forEach((part, index) => {
    const style = getComputedStyle(part);
    for (const name of PAINT) copies[index].style.setProperty(name, style.getPropertyValue(name), "important");
  });
  const { left, top, width, height } = svg.getBoundingClientRect();
  copy.setAttribute("width", width);
  copy.setAttribute("height", height);
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`;
  await image.decode();
  context.drawImage(image, left - origin.left, top - origin.top, width, height);
}

async function picture(panel) {
  const [scale, margin] = [2, 12];
  const box = panel.querySelector(".dl-plots").getBoundingClientRect();
  const origin = { left: box.left - margin, top: box.top - margin };
  const canvas = make("canvas", { width: scale * (box.width + 2 * margin), height: scale * (box.height + 2 * margin) });
  const context = canvas.getContext("2d");
  context.scale(scale, scale);
  context.fillStyle = getComputedStyle(panel).backgroundColor;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.textBaseline = "middle";
  for (const caption of panel.querySelectorAll(".dl-caption")) {
    const texts = document.createTreeWalker(caption, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
      const [node, letter] = [texts.currentNode, document.createRange()];
      const style = getComputedStyle(node.parentElement);
      Object.assign(context, { font: `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`, fillStyle: style.color });
      // Word by word, so that text wraps as it does on the page.
      for (const { 0: word, index } of node.data.matchAll(/\S+/g)) {
        letter.setStart(node, index);
        letter.setEnd(node, index + word.length);
        const { left, top, height } = letter.getBoundingClientRect();
        context.fillText(word, left - origin.left, top + height / 2 - origin.top);
      }
    }
  }
  const svgs = [...panel.querySelectorAll(".dl-plots svg")].filter((svg) => svg.getBoundingClientRect().width);
  for (const svg of svgs) await drawSvg(context, svg, origin);
  return new Promise((resolve) => canvas.toBlob(resolve));
}
