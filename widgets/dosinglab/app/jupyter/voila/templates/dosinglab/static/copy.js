// Copies formulas as TeX. MathJax draws them with style rules, which a copy would leave behind.

document.addEventListener("copy", (event) => {
  const selection = getSelection();
  const selected = [...document.querySelectorAll("[data-tex]")].filter((formula) => selection.containsNode(formula, true));
  if (!selected.length || selection.isCollapsed) return;

  // A formula that is partly selected is cloned with its attributes, and so is copied whole.
  const range = selection.getRangeAt(0);
  const [first] = selected;
  const copy = document.createElement("div");
  copy.append(first.contains(range.commonAncestorContainer) ? first.cloneNode() : range.cloneContents());
  for (const formula of copy.querySelectorAll("[data-tex]")) {
    const tex = document.createElement(formula.hasAttribute("display") ? "div" : "span");
    tex.style.whiteSpace = "pre-wrap";
    tex.textContent = formula.dataset.tex;
    formula.replaceWith(tex);
  }
  for (const unreadable of copy.querySelectorAll("input, svg, script, .anchor-link")) unreadable.remove();
  for (const link of copy.querySelectorAll("a[href]")) link.setAttribute("href", link.href);

  // Only an element on the page knows where its lines break.
  document.body.append(copy);
  event.clipboardData.setData("text/plain", copy.innerText);
  event.clipboardData.setData("text/html", copy.innerHTML);
  copy.remove();
  event.preventDefault();
});
