// Shows a symbol's meaning when it is pointed at or tapped. app/symbols.py reads the meanings.

{
  const meanings = new Map(Object.entries(JSON.parse(document.getElementById("symbols").textContent)));
  const tip = Object.assign(document.createElement("div"), { id: "meaning", role: "tooltip", hidden: true });
  document.body.append(tip);

  /** MathJax draws each character by a class that names its code. */
  const characters = (part) =>
    [...part.querySelectorAll("mjx-c")].map((each) => String.fromCodePoint(parseInt(each.classList[0].slice(5), 16))).join("");

  function inFormula(target) {
    const raised = target.closest("mjx-msup");
    // A star belongs to its letter. Any other exponent is a formula of its own.
    const starred = raised && characters(raised.lastChild) === "∗" ? raised : null;
    const whole = target.closest("mjx-msub, mjx-msubsup") ?? starred;
    const part = whole ?? target.closest("mjx-mover") ?? target.closest("mjx-mi");
    if (!part) return null;
    const base = whole ? part.firstChild : part;
    // Pointing at the Δ of Δμ means the whole of it.
    const next = part.nextElementSibling;
    if (characters(base) === "Δ" && next?.matches("mjx-mi, mjx-msub")) return inFormula(next.querySelector("mjx-c"));
    const letter = characters(base.querySelector("mjx-base") ?? base);
    // An upright Latin letter belongs to a word, such as ln.
    if (/^[a-z]+$/i.test(letter)) return null;
    const accent = base.querySelector("mjx-over") ? (characters(base).includes("^") ? "\u0302" : "\u0304") : "";
    const script = whole ? characters(part.lastChild) : "";
    const delta = part.previousElementSibling && characters(part.previousElementSibling) === "Δ" ? "Δ" : "";
    const symbol = delta + letter + accent + script.replace("∗", "") + (script.includes("∗") ? "*" : "");
    return [symbol, part.getBoundingClientRect()];
  }

  /** Questions and panels write their symbols as plain text, such as σ* and f̄₀. */
  function inText(target, x, y) {
    if (!target.closest(".dl-question, .dl-sentence, .dl-slider label, .dl-caption")) return null;
    const range = document.createRange();
    for (const node of target.childNodes) {
      for (const { 0: symbol, index } of node.data?.matchAll(/(?<!\p{L})Δ?\p{L}\p{M}?[₀-₉∞]?\*?(?!\p{L})/gu) ?? []) {
        range.setStart(node, index);
        range.setEnd(node, index + symbol.length);
        const box = range.getBoundingClientRect();
        // A lone Latin letter may be a word, or the name of a case.
        const plain = /^[a-z]$/i.test(symbol) && !target.matches("var");
        if (!plain && box.left <= x && x <= box.right && box.top <= y && y <= box.bottom) return [symbol, box];
      }
    }
    return null;
  }

  function point({ target, clientX, clientY, buttons, type }) {
    const dragging = buttons && type === "pointermove";
    const found = !dragging && (target.closest?.("mjx-math") ? inFormula(target) : target.closest && inText(target, clientX, clientY));
    const [symbol = "", box] = found || [];
    const meaning = meanings.get(symbol.normalize("NFKD"));
    tip.hidden = !meaning;
    if (!meaning) return;
    tip.textContent = meaning;
    const widest = document.documentElement.clientWidth - tip.offsetWidth - 8;
    const above = box.top - tip.offsetHeight - 8;
    tip.style.left = `${Math.max(8, Math.min(widest, (box.left + box.right - tip.offsetWidth) / 2))}px`;
    tip.style.top = `${scrollY + (above > 50 ? above : box.bottom + 8)}px`;
  }

  addEventListener("pointermove", point);
  addEventListener("pointerdown", point);
  addEventListener("keydown", () => (tip.hidden = true));
}
