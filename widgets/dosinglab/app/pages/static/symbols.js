// Shows a symbol's meaning when it is pointed at or tapped. symbols.py reads the meanings.

function startSymbols() {
  const meanings = new Map(Object.entries(config.symbols));
  const tip = Object.assign(document.createElement("div"), { id: "meaning", role: "tooltip", hidden: true });
  document.body.append(tip);

  function inFormula(target) {
    const raised = target.closest("msup");
    // A star belongs to its letter. Any other exponent is a formula of its own.
    const starred = raised?.lastChild.textContent === "∗" ? raised : null;
    const whole = target.closest("msub, msubsup") ?? starred;
    const part = whole ?? target.closest("mover") ?? target.closest("mi");
    if (!part) return null;
    const base = whole ? part.firstChild : part;
    // Pointing at the Δ of Δμ means the whole of it.
    const next = part.nextElementSibling;
    if (base.textContent === "Δ" && next?.matches("mi, msub")) return inFormula(next);
    const delta = part.previousElementSibling?.textContent === "Δ" ? "Δ" : "";
    const script = whole?.matches("msub, msubsup") ? whole.children[1].textContent : "";
    const star = whole?.matches("msup, msubsup") && whole.lastChild.textContent === "∗" ? "*" : "";
    const letter = base.textContent.replace("¯", "\u0304").replace("ˆ", "\u0302");
    return [delta + letter + script + star, part.getBoundingClientRect()];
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
    const found = !dragging && (target.closest?.("math") ? inFormula(target) : target.closest && inText(target, clientX, clientY));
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
