// Lets the learner drag a point over a plot. Two sliders do the same by keyboard.

function render({ model, el }) {
  const pad = make("div", { class: "dl-pad" });
  el.append(pad);
  const share = (value) => Math.min(1, Math.max(0, Math.round(200 * value) / 200));
  function move(event) {
    const { left, bottom, width, height } = pad.getBoundingClientRect();
    model.set("place", [share((event.clientX - left) / width), share((bottom - event.clientY) / height)]);
    model.save_changes();
  }
  pad.onpointerdown = (event) => {
    if (event.button !== 0) return;
    pad.setPointerCapture(event.pointerId);
    // Forget the last place, which a slider may have left since.
    model.set("place", []);
    model.save_changes();
    move(event);
  };
  pad.onpointermove = (event) => pad.hasPointerCapture(event.pointerId) && move(event);
}

export default { render };
