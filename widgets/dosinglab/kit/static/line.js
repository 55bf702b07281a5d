// A widget's line to its kernel, on which a dropped connection loses nothing; see frontend.py.
// ipywidgets' own save_changes waits for ever for the reply to a message that was lost.

const OFFLINE = "No connection to Python. Your change will be sent if the connection comes back.";
const LONGEST_RESTORE = 10_000;

function lineToKernel(model, el) {
  const manager = model.widget_manager;
  const connection = manager?.kernel;
  const notice = make("p", { class: "dl-offline", role: "alert" }, OFFLINE);
  // Messages go one at a time, and each stays here until the kernel has dealt with it.
  const queue = [];
  let underWay = false;
  let connected = !connection || connection.connectionStatus === "connected";
  let outages = 0;

  function sendNext() {
    // A page asks for its printable picture unbidden, and that is no change of the learner's.
    if (connected || queue.every(({ content }) => content.purpose === "print")) notice.remove();
    else (el.closest(".dl-panel") ?? el.firstChild).append(notice);
    if (underWay || !connected) return;
    if (!queue.length) return line.onidle();
    const [{ content, buffers }] = queue;
    const outagesBefore = outages;
    function status(reply) {
      if (reply.content.execution_state !== "idle" || outages !== outagesBefore) return;
      underWay = false;
      queue.shift();
      sendNext();
    }
    // The kernel may have overwritten a setting while it waited here.
    if (content.set) show(content.set);
    underWay = true;
    model.send(content, { iopub: { ...manager?.callbacks?.().iopub, status } }, buffers);
  }

  function show(traits) {
    for (const [name, value] of Object.entries(traits)) model.set(name, value);
  }

  function onStatus(_, status) {
    if (status === "connected") {
      // The manager now fetches every widget's state. Go on after that, or if it never ends.
      setTimeout(resume, LONGEST_RESTORE);
      return;
    }
    connected = underWay = false;
    outages += 1;
    sendNext();
  }

  function resume() {
    if (connected || connection.connectionStatus !== "connected") return;
    connected = true;
    sendNext();
  }

  const line = {
    send(message, buffers = []) {
      queue.push({ content: { ...message, id: uniqueName() }, buffers });
      sendNext();
    },
    /** Set traits, here at once and in the kernel. A drag sends only its latest place. */
    set(traits) {
      show(traits);
      const lastIsWaiting = queue.length > (underWay ? 1 : 0);
      const earlier = lastIsWaiting && queue.at(-1).content.set ? queue.pop().content.set : {};
      line.send({ set: { ...earlier, ...traits } });
    },
    get idle() {
      return !queue.length;
    },
    onidle() {},
    close() {
      connection?.connectionStatusChanged.disconnect(onStatus);
      manager?.restored?.disconnect(resume);
    },
  };
  connection?.connectionStatusChanged.connect(onStatus);
  manager?.restored?.connect(resume);
  return line;
}
