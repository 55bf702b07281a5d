// Dragging by mouse, pen or finger. A finger that sets off up or down is scrolling the page.

const FINGER_SLOP = 6;

function isSideways(from, to) {
  const across = Math.abs(to.clientX - from.clientX);
  return across > FINGER_SLOP && across > Math.abs(to.clientY - from.clientY);
}

/**
 * Call `begin` where a drag or a tap on `pad` starts, and `move` at each place after that.
 * A place is [across, up], each from 0 to 1.
 */
function onDrag(pad, begin, move) {
  let landing = null;
  let begun = false;
  // Measured once, so that a line of text that comes or goes above does not bend a stroke.
  let box;
  const share = (value) => Math.min(1, Math.max(0, value));
  const place = ({ clientX, clientY }) => [share((clientX - box.left) / box.width), share((box.bottom - clientY) / box.height)];
  function start() {
    begun = true;
    begin(place(landing));
  }
  pad.onpointerdown = (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    event.preventDefault();
    pad.setPointerCapture(event.pointerId);
    [landing, begun, box] = [event, false, pad.getBoundingClientRect()];
    if (event.pointerType !== "touch") start();
  };
  pad.onpointermove = (event) => {
    if (event.pointerId !== landing?.pointerId) return;
    if (!begun && isSideways(landing, event)) start();
    if (begun) move(place(event));
  };
  pad.onpointerup = () => {
    if (landing && !begun) start();
    landing = null;
  };
  pad.onpointercancel = () => (landing = null);
}
