// Lets the learner drag a point over a plot. Two sliders do the same by keyboard.

function render({ el, kernel }) {
  const pad = make("div", { class: "dl-pad" });
  el.append(pad);
  const move = (place) => kernel.set({ place: place.map((share) => Math.round(200 * share) / 200) });
  function begin(place) {
    // Forget the last place, which a slider may have left since.
    kernel.set({ place: [] });
    move(place);
  }
  onDrag(pad, begin, move);
}
