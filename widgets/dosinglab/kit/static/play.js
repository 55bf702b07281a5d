// Play buttons.

/** A button that calls `onchange` with whether to play. Setting its `playing` only changes its face. */
function playButton(what, onchange) {
  const button = make("button", { type: "button", class: "dl-play", onclick: () => onchange(!player.playing) });
  const player = {
    button,
    get playing() {
      return button.hasAttribute("data-playing");
    },
    set playing(on) {
      button.toggleAttribute("data-playing", on);
      button.setAttribute("aria-label", `${on ? "Pause" : "Play"}: ${what}`);
    },
  };
  player.playing = false;
  return player;
}

/** A button that runs a slider to its end in `spec.play` seconds, and never ahead of the kernel. */
function sliderPlayer(spec, range, moveTo, settled) {
  let timer;
  const player = playButton(spec.word, (on) => (on ? start() : stop()));
  // Anything else that the learner does takes over.
  const interrupt = ({ target }) => target !== player.button && target.closest?.("a, button, input") && stop();

  function stop() {
    clearInterval(timer);
    player.playing = false;
    for (const kind of ["pointerdown", "keydown"]) removeEventListener(kind, interrupt, true);
  }

  function start() {
    const [first, last] = [Number(range.min), Number(range.max)];
    let at = range.valueAsNumber < last ? range.valueAsNumber : first;
    const tick = prefersStillness() ? 700 : 40;
    const stride = ((last - first) * tick) / (1000 * spec.play);
    moveTo(at);
    timer = setInterval(() => {
      if (!settled()) return;
      at = Math.min(last, at + stride);
      moveTo(Math.floor(at));
      if (at === last || !range.isConnected) stop();
    }, tick);
    player.playing = true;
    for (const kind of ["pointerdown", "keydown"]) addEventListener(kind, interrupt, true);
  }
  return player.button;
}
