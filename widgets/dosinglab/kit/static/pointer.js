// Lets the learner drag a point over a plot. Two sliders do the same by keyboard.

function render({ el, kernel }) {
  const pad = make("div", { class: "dl-pad" });
  el.append(pad);
  const share = (value) => Math.min(1, Math.max(0, Math.round(200 * value) / 200));
  function move(event) {
    const { left, bottom, width, height } = pad.getBoundingClientRect();
    kernel.set({ place: [share((event.clientX - left) / width), share((bottom - event.clientY) / height)] });
  }
  function begin(event) {
    // Forget the last place, which a slider may have left since.
    kernel.set({ place: [] });
    move(event);
  }
  onDrag(pad, begin, move);
}

export default widget(render);
