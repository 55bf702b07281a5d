// The kit's own views, on a model that has no kernel behind it.

const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

/** Draw a view into `el`, and return its model. `receive` gets each message meant for the kernel. */
function standIn(view, el, traits, receive = () => {}) {
  const values = { ...traits };
  const listeners = {};
  const emit = (event, content) => listeners[event]?.forEach((listener) => listener(content));
  const model = {
    get: (name) => values[name],
    set: (name, value) => model.update({ [name]: value }),
    on: (event, listener) => (listeners[event] ??= []).push(listener),
    /** Set traits together, as one message from a kernel does. */
    update(changes) {
      const changed = Object.keys(changes).filter((name) => !same(values[name], changes[name]));
      Object.assign(values, changes);
      for (const name of changed) emit(`change:${name}`);
    },
    reply: (content) => emit("msg:custom", content),
    async send({ id, ...message }, { iopub }, buffers) {
      // A view counts on the answer coming after its own work is done.
      await null;
      try {
        await receive(message, buffers);
      } finally {
        iopub.status({ content: { execution_state: "idle" } });
      }
    },
  };
  VIEWS[view].render({ model, el });
  return model;
}

const MOST_ACTIONS = 100;
const questions = [];

/** A question that the page judges, and remembers. Returns it as a part; see `stillPart`. */
function stillQuestion({ id, spec }) {
  const name = memoryName(id);
  const stored = recall().questions[name];
  const node = make("div");
  const part = { node, spec, reply: {}, log: [], onlog() {} };
  const actions = [];
  function act(action) {
    const reply = judged(spec, part.reply, action);
    if (!same(reply, part.reply)) actions.push(action);
    part.reply = reply;
    part.log.push({ el: node, message: action });
  }
  function save() {
    remember((record) => {
      record.questions[name] = { actions: actions.slice(-MOST_ACTIONS), ...(box && { draft: box.value.slice(0, 200) }) };
      countProgress(record);
    });
  }
  if (Array.isArray(stored?.actions)) {
    for (const action of stored.actions) if (judged(spec, part.reply, action) !== part.reply) act(action);
  }
  const model = standIn("question", node, { spec, reply: part.reply }, (action) => {
    act(action);
    model.update({ reply: part.reply });
    save();
    part.onlog();
  });
  const box = node.querySelector("input");
  if (box && typeof stored?.draft === "string") box.value = stored.draft;
  box?.addEventListener("input", save);
  questions.push(part);
  return part;
}

function countProgress(record) {
  record.done = questions.filter(({ spec, reply }) => isSettled(spec, reply)).length;
  record.total = questions.length;
}
