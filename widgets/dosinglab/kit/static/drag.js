// Dragging by mouse, pen or finger. A finger that sets off up or down is scrolling the page.

const FINGER_SLOP = 6;

function isSideways(from, to) {
  const across = Math.abs(to.clientX - from.clientX);
  return across > FINGER_SLOP && across > Math.abs(to.clientY - from.clientY);
}

/** Call `begin` where a drag or a tap on `pad` starts, and `move` at each place after that. */
function onDrag(pad, begin, move) {
  let landing = null;
  let begun = false;
  function start() {
    begun = true;
    begin(landing);
  }
  pad.onpointerdown = (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    event.preventDefault();
    pad.setPointerCapture(event.pointerId);
    [landing, begun] = [event, false];
    if (event.pointerType !== "touch") start();
  };
  pad.onpointermove = (event) => {
    if (event.pointerId !== landing?.pointerId) return;
    if (!begun && isSideways(landing, event)) start();
    if (begun) move(event);
  };
  pad.onpointerup = () => {
    if (landing && !begun) start();
    landing = null;
  };
  pad.onpointercancel = () => (landing = null);
}
