// Copies a page's formulas as TeX. What is drawn would paste as nothing, or as loose letters.

const FORMULAS = "mjx-container, .formula";
const DISPLAYED = "[display], .displayed";

/** Return a formula's source, as a page keeps it or as JupyterLab's MathJax 4 does. */
function texOf(formula) {
  const tex = formula.dataset.tex ?? formula.querySelector("mjx-math")?.dataset.latex;
  if (!tex) return "";
  return formula.matches(DISPLAYED) ? `$$${tex}$$` : `$${tex}$`;
}

function selectedFormulas() {
  const selection = getSelection();
  if (selection.isCollapsed) return [];
  return [...document.querySelectorAll(FORMULAS)].filter((each) => selection.containsNode(each, true) && texOf(each));
}

/** The browser highlights no formula, so that it would not look selected. */
function markSelectedFormulas() {
  for (const formula of document.querySelectorAll(".dl-selected")) formula.classList.remove("dl-selected");
  for (const formula of selectedFormulas()) formula.classList.add("dl-selected");
}

function copyWithFormulas(event) {
  const formulas = selectedFormulas();
  if (!formulas.length) return;

  // A formula that is partly selected is copied whole.
  const range = getSelection().getRangeAt(0).cloneRange();
  if (formulas[0].contains(range.startContainer)) range.setStartBefore(formulas[0]);
  if (formulas.at(-1).contains(range.endContainer)) range.setEndAfter(formulas.at(-1));
  const copy = make("div", {}, range.cloneContents());
  for (const formula of copy.querySelectorAll(FORMULAS)) {
    const tag = formula.matches(DISPLAYED) ? "div" : "span";
    formula.replaceWith(make(tag, { style: "white-space: pre-wrap" }, texOf(formula)));
  }
  for (const unreadable of copy.querySelectorAll("input, svg, script, iframe, .anchor-link")) unreadable.remove();
  for (const link of copy.querySelectorAll("a[href]")) link.setAttribute("href", link.href);

  // Only an element on the page knows where its lines break.
  document.body.append(copy);
  event.clipboardData.setData("text/plain", copy.innerText);
  event.clipboardData.setData("text/html", copy.innerHTML);
  copy.remove();
  event.preventDefault();
}
