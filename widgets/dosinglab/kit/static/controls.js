// The faces of a panel's controls. Each returns its `node`, and how to `update` that.

const LOG_STOPS = 200;

/** How a slider's positions map to values. On a log scale, position -1 is a `low` of 0. */
function track({ step, log_from: from, ...spec }) {
  const [low, high] = spec.track ?? [spec.low, spec.high];
  if (from === null) {
    const first = Math.floor(low / step + 1e-9);
    const last = Math.ceil(high / step - 1e-9);
    return {
      first,
      last,
      value: (at) => Math.min(high, Math.max(low, rounded(at * step, 12))),
      position: (value) => Math.round(value / step),
    };
  }
  const span = Math.log(high / from);
  const inner = (at) => rounded(from * Math.exp((span * at) / LOG_STOPS), 3);
  const first = low < from ? -1 : 0;
  return {
    first,
    last: LOG_STOPS,
    value: (at) => (at === first ? low : at === LOG_STOPS ? high : inner(at)),
    position: (value) => Math.max(first, Math.round((LOG_STOPS * Math.log(value / from)) / span)),
  };
}

function compact(value) {
  const short = rounded(value, 4);
  const text = String(short).length > 8 ? short.toExponential() : String(short);
  return text.replace("e+", "e").replace(/^-/, "−");
}

/** A box whose text the kernel reads. Answers from the kernel never overwrite an edit. */
function typedBox(name, actions) {
  let edited = false;
  const submit = () => {
    if (edited) actions.type(name, box.value);
    edited = false;
  };
  const box = make("input", {
    type: "text",
    spellcheck: "false",
    autocomplete: "off",
    onfocus: () => box.select(),
    oninput: () => (edited = true),
    onchange: submit,
    onblur: submit,
    onkeydown: (event) => event.key === "Enter" && submit(),
  });
  return [box, (text) => edited || (box.value = text)];
}

function text(name, actions, spec) {
  const [box, showText] = typedBox(name, actions);
  const node = make("label", { class: "dl-text", "data-name": name }, spec.word, box);
  node.toggleAttribute("data-long", spec.longest > 24);
  return { node, update: (_, value) => showText(value) };
}

function slider(name, actions, spec) {
  let scale;
  let shown = "";
  let pressed = false;
  let position;
  // A finger on the slider may be there to scroll. Nothing moves until it slides or taps.
  let finger = null;
  const move = () => actions.move(name, scale.value(range.valueAsNumber), pressed);
  const release = () => {
    if (!pressed) return;
    pressed = false;
    actions.release();
    // Without a kernel, the value may have gone to a stop nearby.
    if (!finger) range.value = position;
  };
  function acceptFinger() {
    const wanted = finger.position;
    finger = null;
    if (wanted === position) return;
    range.value = wanted;
    move();
  }
  const range = make("input", {
    type: "range",
    id: uniqueName(),
    onpointerdown(event) {
      pressed = true;
      finger = event.pointerType === "touch" ? { landing: event, position } : null;
    },
    oninput() {
      if (!finger) return move();
      finger.position = range.valueAsNumber;
      range.value = position;
    },
    onpointermove: (event) => finger && isSideways(finger.landing, event) && acceptFinger(),
    onpointerup() {
      if (finger) acceptFinger();
      release();
    },
    onpointercancel: release,
    ontouchend: () => (finger = null),
    ontouchcancel: () => (finger = null),
    onkeydown: () => (finger = null),
    onchange: release,
    onblur: release,
  });
  const [box, showText] = typedBox(name, actions);
  const label = make("label", { for: range.id });
  const unit = make("span", { class: "dl-unit" });
  const node = make("div", { class: "dl-slider", "data-name": name }, label, range, box, unit);
  if (spec.play) range.before(sliderPlayer(spec, range, (at) => actions.move(name, scale.value(at)), actions.settled));

  function update(spec, value) {
    const state = JSON.stringify([spec, value, pressed]);
    showText(compact(value));
    if (state === shown) return;
    shown = state;
    // A track that follows its own value must not move under the hand.
    if (!pressed) scale = track(spec);
    label.replaceChildren(`${spec.word} `, make("var", {}, ...rich(spec.symbol)));
    unit.textContent = spec.unit;
    Object.assign(range, { min: scale.first, max: scale.last, disabled: !spec.enabled });
    position = scale.position(value);
    if (!pressed) range.value = position;
    range.setAttribute("aria-valuetext", `${rounded(value, 4)} ${spec.unit}`);
    box.setAttribute("aria-label", `${spec.word}, typed`);
    box.disabled = !spec.enabled;
  }
  return { node, update };
}

function toggle(name, actions, spec) {
  const group = uniqueName();
  const inputs = spec.options.map((value) =>
    make("input", { type: "radio", name: group, value, onchange: () => actions.move(name, value) }),
  );
  const node = make(
    "div",
    { class: "dl-switch", role: "radiogroup", "aria-labelledby": group, "data-name": name },
    make("span", { id: group }, ...rich(spec.word)),
    make("div", {}, ...inputs.map((input) => make("label", {}, input, make("span", {}, input.value)))),
  );
  const update = (_, value) => inputs.forEach((input) => (input.checked = input.value === value));
  return { node, update };
}

function button(name, actions, spec) {
  const face = make("button", { type: "button", onclick: () => actions.press(name) }, spec.word);
  const node = make("div", { class: "dl-button", "data-name": name }, face);
  return { node, update() {} };
}
