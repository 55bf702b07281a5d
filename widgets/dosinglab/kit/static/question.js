// A question. The kernel judges the answers, in questions.py, or a page does in its place.

const HEADINGS = { predict: "Predict", choice: "Check yourself", numeric: "Work it out" };
const LEADS = { right: "Right.", wrong: "Not quite.", locked: "Now try it.", skipped: "Try it.", shown: "The answer:" };

function render({ model, el, kernel }) {
  const { kind, prompt, options = [], unit, task: taskText = "" } = model.get("spec");
  const id = uniqueName();
  let [asked, evidenceShown] = [false, false];
  // The served page holds back what follows a prediction, until it hears this.
  const open = () => el.dispatchEvent(new Event("dl-open", { bubbles: true }));
  function ask(message) {
    asked = true;
    kernel.send(message);
    if (kind === "predict") open();
  }
  const buttons = options.map((option) =>
    make("button", { type: "button", onclick: () => ask({ answer: option }) }, make("span", {}, ...rich(option))),
  );
  const box = make("input", { type: "text", autocomplete: "off", "aria-labelledby": id });
  const submit = (event) => {
    event.preventDefault();
    ask({ answer: box.value });
  };
  const answers =
    kind === "numeric"
      ? make("form", { onsubmit: submit }, box, make("span", { class: "dl-unit" }, unit), make("button", {}, "Check"))
      : make("div", { class: "dl-options" }, ...buttons);
  const feedback = make("p", { class: "dl-feedback", role: "status", tabindex: -1 });
  // These two buttons go away when they have acted, so the focus moves on.
  const passing = (name, message, words) =>
    make("button", { type: "button", class: name, onclick() { ask(message); feedback.focus({ preventScroll: true }); } }, words);
  const reveal = passing("dl-reveal", { reveal: true }, "");
  const skip = passing("dl-skip", { skip: true }, "Skip the guess");
  // A prediction's task stays above its verdict.
  const task = make("p", { class: "dl-task" }, ...richWithLinks(taskText));
  const card = make(
    "div",
    { class: "dl-question", role: "group", "aria-labelledby": id, "data-kind": kind },
    make("span", { class: "dl-eyebrow" }, HEADINGS[kind]),
    make("p", { id }, ...richWithLinks(prompt)),
    answers,
    skip,
    task,
    feedback,
    reveal,
  );
  el.append(card);

  follow(model, ["reply"], () => {
    const { given, verdict = "", text = "", correct } = model.get("reply");
    card.dataset.verdict = verdict;
    buttons.forEach((button, index) => {
      const chosen = options[index] === given;
      button.setAttribute("aria-pressed", chosen);
      button.setAttribute("aria-disabled", kind === "predict" && Boolean(verdict));
      button.dataset.mark = chosen ? verdict : options[index] === correct ? "right" : "";
    });
    const lead = LEADS[verdict] ? [make("strong", {}, LEADS[verdict]), " "] : [];
    // An unread answer quotes the learner, whose asterisks are not ours to interpret.
    feedback.replaceChildren(...lead, ...(verdict === "unread" ? [text] : text ? richWithLinks(text) : []));
    const trying = verdict === "locked" || verdict === "skipped";
    feedback.toggleAttribute("data-trying", trying);
    task.hidden = trying || !verdict || !taskText;
    skip.hidden = kind !== "predict" || Boolean(verdict);
    reveal.hidden = !(trying || (kind === "numeric" && verdict === "wrong"));
    reveal.textContent = verdict === "locked" ? "I have tried it: was I right?" : "Show the answer";
    if (kind === "predict" && verdict) open();
  });

  // The reply may land above or below the screen.
  kernel.onidle = () => {
    const { top, bottom } = card.getBoundingClientRect();
    // A late reply must not fetch back a reader who has moved on.
    const stillHere = bottom > -innerHeight / 2 && top < innerHeight;
    if (asked && stillHere) bringIntoSight(card.closest(".unit") ?? card, feedback);
    // The task may have left the panel elsewhere than the verdict speaks of.
    const { name, query } = parsedLink(model.get("reply").evidence ?? "");
    if (asked && name && !evidenceShown) setPanel(controlsNamed(name, el), query);
    evidenceShown ||= Boolean(name);
    // The same hint a second time must still look like a reply.
    if (asked) feedback.animate({ opacity: [0.3, 1] }, 200);
    asked = false;
  };
}
